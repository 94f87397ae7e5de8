using System.Text.RegularExpressions;

namespace OrleansPso.Execution.Output;

/// <summary>Finds a line that begins as a match's line does, but for its numbers. A pattern for digits passes over <c>loss=nan</c> without a word.</summary>
internal static partial class Lookalikes
{
    private const int LongestLine = 500;

    /// <param name="text">Whole lines to look through.</param>
    /// <param name="beginning">What stood on a line that matched, before its number.</param>
    /// <param name="pattern">What such a line doesn't match.</param>
    /// <param name="onlyBroken">Whether only a line with nan, inf or an overflow counts. Otherwise any does, if the beginning has a word in it.</param>
    public static string? Find(ReadOnlySpan<char> text, string beginning, Regex pattern, bool onlyBroken)
    {
        var shape = ShapeOf(beginning);
        onlyBroken |= !shape.Any(char.IsLetter);
        if (onlyBroken && !Broken().IsMatch(text))
        {
            return null;
        }

        // Digits that the pattern spells out are part of a name: gain_500 and gain_1000 are two outputs.
        var names = NameWithDigits().Matches(beginning).Select(name => name.Value).Where(pattern.ToString().Contains).ToList();
        var first = shape is [var letter, ..] && char.IsLetter(letter) ? shape[..1] : "";
        foreach (var line in text.EnumerateLines())
        {
            var isWorthChecking = line.Length is > 0 and <= LongestLine && line.TrimStart().StartsWith(first) && (!onlyBroken || Broken().IsMatch(line));
            if (isWorthChecking && BeginsAlike(line.ToString(), shape, names) && !pattern.IsMatch(line))
            {
                return line.Trim().ToString();
            }
        }

        return null;
    }

    private static bool BeginsAlike(string line, string shape, List<string> names)
    {
        var other = ShapeOf(line);
        var hasShape = other.StartsWith(shape.Length > 0 ? shape : "0", StringComparison.Ordinal);
        return hasShape && names.TrueForAll(name => NameWithDigits().Matches(line).Any(match => match.Value == name));
    }

    private static string ShapeOf(string line) => Spaces().Replace(Number().Replace(Broken().Replace(line.TrimStart(), "0"), "0"), " ");

    [GeneratedRegex(@"[-+]?\b(nan|inf|infinity)\b|\*{5,}(?<=[0-9=:] *\*+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Broken();

    [GeneratedRegex(@"[-+]?[0-9][0-9.]*([eEdD][-+]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\b[A-Za-z_]+[0-9]\w*")]
    private static partial Regex NameWithDigits();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
