using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Tables;

/// <summary>Tells what a cell or a row of a table of numbers is, by its looks.</summary>
internal static partial class Cells
{
    private static readonly HashSet<string> MissingWords =
        new(["", "NA", "N/A", "n.a.", "NaN", "-NaN", "null", "None", "missing", "-", "--", "–", "—", "?", ".", "#N/A", "#NV"], StringComparer.OrdinalIgnoreCase);

    private static readonly SearchValues<char> RuleMarks = SearchValues.Create("-=_+|: \t");

    public static bool IsMissing(string cell) => MissingWords.Contains(cell.Trim());

    /// <summary>A number or a date, or what a program writes in place of a number that has overflowed.</summary>
    public static bool IsValue(string cell) =>
        !IsMissing(cell) && (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _) || CsvNumbers.IsNumber(cell) || Dates.IsDate(cell) || Overflow().IsMatch(cell));

    /// <summary>0 if a row begins with its values, the place of the first if labels come before them, and −1 if it has none.</summary>
    public static int KeyOf(Row row) => Array.Find(row.Cells, cell => !IsMissing(cell)) is not { } first || IsValue(first) ? 0 : Array.FindIndex(row.Cells, IsValue);

    /// <summary>A line that only sets a header off, or says with dashes that the columns have no units.</summary>
    public static bool IsRule(Row row) =>
        Array.TrueForAll(row.Cells, cell => !cell.AsSpan().ContainsAnyExcept(RuleMarks)) && (row.Width > 1 || row[0].Length > 2);

    public static bool IsComment(Row row) => IsComment(row[0]);

    /// <summary>What a solver prints between two rows.</summary>
    public static bool IsWarning(Row row) => Warning().IsMatch(string.Join(' ', row.Cells.Take(2)));

    /// <summary>Between blanks a date and its time are two cells, Fortran lets a negative number touch the one before, and a comment may follow.</summary>
    public static Row Regrouped(Row row)
    {
        var cells = new List<string>(row.Cells.Length);
        foreach (var cell in row.Cells.TakeWhile((cell, i) => i == 0 || cell[0] != '#' || IsMissing(cell) || IsComment(row)))
        {
            if (cells is [.., var last] && Dates.IsTimeOfDay(cell) && Dates.IsDate($"{last} {cell}"))
            {
                cells[^1] += $" {cell}";
            }
            else
            {
                cells.AddRange(cell.Count('.') > 1 ? BetweenNumbers().Split(cell) : [cell]);
            }
        }

        return row with { Cells = [.. cells] };
    }

    private static bool IsComment(string cell) => cell is ['#' or '%' or '!', ..] or ['/', '/', ..] or "*" or ['*', ' ', ..] && !IsMissing(cell);

    [GeneratedRegex(@"\A(\*{3,}|[-+]?inf)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Overflow();

    [GeneratedRegex(@"\A\W*(warning|warn|note|info)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Warning();

    [GeneratedRegex(@"(?<=\.[0-9]+(?:[EeDd][-+][0-9]{2})?)(?=-[0-9]*\.[0-9])")]
    private static partial Regex BetweenNumbers();
}
