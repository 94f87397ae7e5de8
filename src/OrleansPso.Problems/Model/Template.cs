using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Model;

/// <summary>Text with places for variables: <c>{{r1}}</c>, <c>{{w[0]}}</c>, <c>{{r1:F3}}</c>, or <c>{{w}}</c> for a whole array.</summary>
/// <remarks>Braces around anything but a name, as in <c>{{1, 2}, {3, 4}}</c>, are ordinary text.</remarks>
internal sealed partial class Template
{
    /// <summary>The text before, between and after the placeholders.</summary>
    private readonly List<string> _literals;

    private Template(List<string> literals, List<Placeholder> placeholders)
    {
        _literals = literals;
        Placeholders = placeholders;
    }

    public IReadOnlyList<Placeholder> Placeholders { get; }

    public static Template Parse(string text)
    {
        List<string> literals = [];
        List<Placeholder> placeholders = [];
        var (start, line) = (0, 1);
        foreach (Match match in PlaceholderPattern().Matches(text))
        {
            var literal = text[start..match.Index];
            line += literal.Count('\n');
            literals.Add(literal);

            var (index, format) = (match.Groups["index"], match.Groups["format"]);
            var name = match.Groups["name"].Value + (index.Success ? $"[{index.Value}]" : "");
            placeholders.Add(new Placeholder(name, format.Success ? format.Value.Trim() : null, line));
            start = match.Index + match.Length;
        }

        literals.Add(text[start..]);
        return new Template(literals, placeholders);
    }

    public string Render(Func<Placeholder, string> fill) =>
        string.Concat(Placeholders.SelectMany((placeholder, i) => new[] { _literals[i], fill(placeholder) }).Append(_literals[^1]));

    [GeneratedRegex(@"\{\{[ \t]*(?<name>[\p{L}_]\w*)(\[[ \t]*(?<index>-?[0-9]+)[ \t]*\])?[ \t]*(:(?<format>[^{}\r\n]+))?\}\}")]
    private static partial Regex PlaceholderPattern();
}

/// <summary>One place in a template.</summary>
/// <param name="Name">A variable (<c>r1</c>, or <c>w</c> for a whole array) or one element (<c>w[0]</c>).</param>
/// <param name="Format">A .NET number format, such as <c>F3</c>.</param>
/// <param name="Line">Counted from 1.</param>
internal sealed record Placeholder(string Name, string? Format, int Line);
