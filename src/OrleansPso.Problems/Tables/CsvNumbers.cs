using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Tables;

/// <summary>Reads numbers with a decimal point or comma. Only the file's other numbers can tell what <c>1,234</c> means.</summary>
/// <param name="cells">All cells that hold numbers. They are looked at only if one is in doubt.</param>
/// <param name="delimiter">Files with semicolons come from places where the comma is the decimal mark.</param>
internal sealed partial class CsvNumbers(IEnumerable<string> cells, char delimiter)
{
    private (HashSet<char> Decimals, HashSet<char> Groups)? _marksInUse;

    /// <summary>The number, or NaN for text that is none.</summary>
    /// <exception cref="FormatException">It could be either of two numbers.</exception>
    public double Read(string cell)
    {
        var text = Plain(cell);
        return Parse(text, DecimalMarkOf(text) ?? Settle(text));
    }

    /// <summary>Whether it is one, though it may be in doubt which.</summary>
    public static bool IsNumber(string cell) => Plain(cell) is var text && !double.IsNaN(Parse(text, DecimalMarkOf(text) ?? '.'));

    private static double Parse(string text, char mark)
    {
        var group = Other(mark);
        if (text.Contains(group) && !Grouped().IsMatch(text))
        {
            return double.NaN;
        }

        text = text.Replace($"{group}", "").Replace(mark, '.');
        return (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || FortranNumber.TryParse(text, out number)) && double.IsFinite(number) ? number : double.NaN;
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static string Plain(string cell)
    {
        var text = DelimitedText.Unguard(cell.Trim()).Replace('−', '-');
        return SpacedGroups().IsMatch(text) ? string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c is not ('\'' or '’'))) : text;
    }

    /// <summary>The mark that the text itself shows to be decimal, or null if it could as well group thousands.</summary>
    private static char? DecimalMarkOf(string text)
    {
        var last = text.LastIndexOfAny(['.', ',']);
        return last < 0 ? '.'
            : InDoubt().IsMatch(text) ? null
            : text.IndexOf(text[last]) == last ? text[last]
            : Other(text[last]);
    }

    private char Settle(string text)
    {
        var (decimals, groups) = _marksInUse ??= FindMarksInUse();
        var mark = text[^4];
        return decimals.Count == 0 && mark == '.' ? mark
            : decimals.Contains(mark) && !groups.Contains(mark) && (decimals.Count == 1 || (mark, delimiter) == ('.', ',')) ? mark
            : groups.Contains(mark) && !decimals.Contains(mark) ? Other(mark)
            : throw new FormatException($"'{text}' is ambiguous; write {text}0 if it has decimals, or {text[..^4]}{text[^3..]} if it is whole");
    }

    private (HashSet<char> Decimals, HashSet<char> Groups) FindMarksInUse()
    {
        HashSet<char> decimals = [], groups = [];
        foreach (var text in cells.Select(Plain).Where(text => text.AsSpan().ContainsAny('.', ',')))
        {
            if (DecimalMarkOf(text) is { } mark)
            {
                decimals.Add(mark);
                groups.UnionWith(text.Where(c => c == Other(mark)));
            }
        }

        return (decimals, groups);
    }

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex InDoubt();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<group>[.,])[0-9]{3}(\k<group>[0-9]{3})*([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([\s'’][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex SpacedGroups();
}
