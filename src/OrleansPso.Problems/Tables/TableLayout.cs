using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Tables;

/// <summary>Where in a text a table of numbers lies, and how it is written. Found from the text's first rows.</summary>
/// <param name="Delimiter">What separates its cells.</param>
/// <param name="First">Its first row of values.</param>
/// <param name="Key">The <see cref="Cells.KeyOf"/> of its rows.</param>
/// <param name="Width">How many columns it has.</param>
/// <param name="Above">The rows just above it, the nearest first: a header, units, a title. A new page repeats them.</param>
/// <param name="Headers">Those of them that have a name for each column.</param>
internal sealed partial record TableLayout(char Delimiter, Row First, int Key, int Width, List<Row> Above, List<string[]> Headers)
{
    public const int RowsToSearch = 500;
    private const int RowsAbove = 5;

    /// <summary>The delimiter is the one under which the columns have names, and then the one that gives the most values. Null if there are none.</summary>
    /// <param name="text">With <see cref="TableOptions.After"/>, it begins with the line that matched.</param>
    /// <param name="lineAt">The text of a line, by its number.</param>
    /// <param name="options">The user's.</param>
    public static TableLayout? Find(DelimitedText text, Func<int, string> lineAt, TableOptions options) => DelimitedText.Delimiters
        .Select(delimiter => Find([.. RowsOf(text, delimiter).Take(RowsToSearch)], delimiter, lineAt, options.After is not null))
        .OfType<TableLayout>()
        .MaxBy(layout => (options.Columns is { } names ? names.Count == layout.Width : layout.Headers.Count > 0, layout.First.Cells.Sum(Evidence)));

    public IEnumerable<Row> RowsOf(DelimitedText text) => RowsOf(text, Delimiter).Where(row => row.Place.Line >= First.Place.Line);

    /// <summary>Whether a row is one of the table's, though it may be faulty.</summary>
    public bool Holds(Row row) =>
        (Key == 0 ? Cells.KeyOf(row) == 0 : Cells.IsValue(row[Key]) || Cells.IsMissing(row[Key]))
        && (Delimiter != DelimitedText.Blanks || row.Cells.Length == Width || Array.TrueForAll(row.Cells, cell => Evidence(cell) >= 0));

    private static int Evidence(string cell) => Cells.IsMissing(cell) ? 0 : Cells.IsValue(cell) ? 1 : -1;

    private static IEnumerable<Row> RowsOf(DelimitedText text, char delimiter) =>
        text.Read(delimiter).Where(row => !Cells.IsRule(row)).Select(row => delimiter == DelimitedText.Blanks ? Cells.Regrouped(row) : row);

    private static TableLayout? Find(List<Row> rows, char delimiter, Func<int, string> lineAt, bool followsHeading)
    {
        var runs = RunsOf(rows.Skip(followsHeading ? 1 : 0).Where(row => !Cells.IsComment(row)), delimiter);
        var main = followsHeading ? runs.Find(run => run.Key == 0 || run.Rows.Count > 1) : runs.MaxBy(run => (run.Rows.Count, run.Key == 0, run.Rows[0].Width));
        if (main is null)
        {
            return null;
        }

        // A page break or a faulty row may have split the table.
        var width = delimiter == DelimitedText.Blanks ? main.Rows[0].Width : main.Rows.Max(row => row.Width);
        var first = runs.First(run => run == main || (run.Key == main.Key && (run.Rows[0].Width == width || run.Rows.Count > 1) && !followsHeading)).Rows[0];
        List<Row> above = [.. rows.TakeWhile(row => !ReferenceEquals(row, first)).Reverse().Take(RowsAbove)];
        List<string[]> headers = [.. above.Select(row => NamesIn(row, first, width, delimiter, lineAt)).OfType<string[]>()];

        // A row of values right below the header is a faulty first row, which must not pass for a title.
        var isFaulty = above is [var nearest, var next, ..] && headers.Count > 1 && nearest.Width == width && !Cells.IsComment(nearest) && Cells.KeyOf(nearest) > 0 && Cells.KeyOf(next) < 0;
        return isFaulty
            ? new(delimiter, above[0], main.Key, width, above[1..], headers[1..])
            : new(delimiter, first, main.Key, headers is [var header, ..] ? header.Length : width, above, headers);
    }

    /// <summary>The stretches of rows whose values begin at one place.</summary>
    private static List<Run> RunsOf(IEnumerable<Row> rows, char delimiter)
    {
        var (runs, last) = (new List<Run>(), -1);
        foreach (var row in rows)
        {
            // Many programs write the number of rows above them.
            var (key, followsCount) = (Cells.KeyOf(row), delimiter == DelimitedText.Blanks && runs is [.., { Rows: [{ Width: 1 }] }] && row.Width > 1);
            if (key >= 0 && (key != last || followsCount))
            {
                runs.Add(new(key, []));
            }

            (key >= 0 ? runs[^1].Rows : null)?.Add(row);
            last = key;
        }

        return runs;
    }

    /// <summary>Null if a row has not one name for each column.</summary>
    private static string[]? NamesIn(Row row, Row first, int width, char delimiter, Func<int, string> lineAt)
    {
        if (delimiter != DelimitedText.Blanks)
        {
            string[] cells = [row[0].TrimStart('#', '%', '!').Trim(), .. row.Cells.Take(row.Width).Skip(1)];
            return cells.Length == width || (cells.Length > width && first.Cells.Length >= cells.Length) ? cells
                : cells.Length == width - 1 && delimiter != ',' && cells.Length > 1 ? ["", .. cells]
                : null;
        }

        // A name may have a unit after it, or spaces within it. A date may have its time beside it, and R gives its row names no heading.
        var line = lineAt(row.Place.Line).Trim().TrimStart('#', '%', '!', '*', '/').Trim();
        var words = WordWithUnit().Matches(line).Select(word => word.Value.Trim('"')).ToArray();
        var date = Array.FindIndex(first.Cells, cell => cell.Contains(' ') && Dates.IsDate(cell));
        string[][] readings = [words, WideGap().Split(line), [.. words.Where((_, i) => date < 0 || i != date + 1)], line.StartsWith('"') ? ["", .. words] : []];
        return Array.Find(readings, names => names.Length == width);
    }

    [GeneratedRegex("""
        "[^"]*"|\S+(?<![\])])( ?[(\[][^)\]]*[)\]])?(?=\s|\z)|\S+
        """)]
    private static partial Regex WordWithUnit();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    private sealed record Run(int Key, List<Row> Rows);
}
