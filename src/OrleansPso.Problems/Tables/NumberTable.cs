using System.Text;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Tables;

/// <summary>A table of measurements, or of a simulator's results. Whatever is wrong with it is a <see cref="FormatException"/> that names the line.</summary>
internal sealed partial class NumberTable
{
    private readonly string _name;
    private readonly TableOptions _options;
    private readonly TableLayout _layout;
    private readonly List<string[]> _headers;
    private readonly List<Row> _rows = [];
    private readonly CsvNumbers _numbers;

    /// <param name="name">What messages call the text.</param>
    /// <param name="text">With LF for line ends.</param>
    /// <param name="options">The user's.</param>
    public NumberTable(string name, string text, TableOptions options)
    {
        (_name, _options) = (name, options);
        var start = options.After is { } heading ? StartOfLast(heading, text) : 0;
        var (skipped, rest) = (text.AsSpan(0, start).Count('\n'), text[start..]);
        var rows = new DelimitedText(new(name, skipped), Encoding.UTF8.GetBytes(rest));
        _layout = TableLayout.Find(rows, line => LineOf(rest, line - skipped), options) ?? throw new FormatException(options.After is null
            ? $"{name} has no row of numbers among its first {TableLayout.RowsToSearch}; after = 'PATTERN' says where the table begins"
            : $"{name} has no row of numbers after line {skipped + 1}");
        _headers = options.Columns is not { } names ? _layout.Headers
            : names.Count == _layout.Width ? [[.. names]]
            : throw Fault(_layout.First, $"the table has {_layout.Width} columns, but columns names {names.Count}");
        ReadRows(rows);
        _numbers = new CsvNumbers(_rows.SelectMany(row => row.Cells).Where(CsvNumbers.IsNumber), _layout.Delimiter);
    }

    public int Count => _rows.Count;

    public int Width => _layout.Width;

    /// <summary>How many tables the text has that begin as this one does.</summary>
    public int Headings { get; private set; }

    /// <summary>A row below the table that has values, such as a total.</summary>
    public Row? Footer { get; private set; }

    public static bool MayMean(string name, string heading) => Plain(name) == Plain(heading) || Plain(name) == Plain(heading.Split('(', '[', '/', ',')[0]);

    /// <summary>A heading as an expression can write it: <c>v_out</c> for <c>v(out)</c>. Empty if there is none.</summary>
    public string NameOf(int column) => _headers.Count == 0 ? "" : NotInName().Replace((_headers.Find(IsWithoutUnits) ?? _headers[0])[column], "_").Trim('_');

    /// <summary>The column that has a name exactly; else but for letter case and punctuation; else but for a unit.</summary>
    public int Find(string name)
    {
        Func<string, bool>[] tests = [heading => heading == name, heading => Plain(heading) == Plain(name), heading => MayMean(name, heading)];
        var found = _headers.SelectMany(header => tests.Select(test => Enumerable.Range(0, Width).Where(column => test(header[column])).ToArray())).FirstOrDefault(some => some.Length > 0);
        return found is null
            ? throw new FormatException(_headers.Count == 0
                ? $"{_name} has no header with a name for each of its {Width} columns, which begin on line {_layout.First.Place.Line}; name them with columns = [...]"
                : $"{_name} has no column {Wording.Quote(name)}{Wording.Suggest(name, Enumerable.Range(0, Width).Select(NameOf).Where(other => other.Length > 0))}")
            : _rows.TrueForAll(row => Array.TrueForAll(found, column => row[column] == row[found[0]])) ? found[0]
            : throw new FormatException($"{_name} has {found.Length} columns that {Wording.Quote(name)} could mean; name them all with columns = [...]");
    }

    public bool HoldsDates(int column) => _rows.Select(row => row[column]).FirstOrDefault(cell => !Cells.IsMissing(cell)) is { } first && Dates.IsDate(first);

    /// <summary>A column's numbers, with dates as days since 1970.</summary>
    /// <param name="column">Its place.</param>
    /// <param name="missing">What stands for a cell that is empty or says NA. Null if that is a fault.</param>
    public double[] Read(int column, double? missing)
    {
        var dates = HoldsDates(column) ? new Dates(_rows.Select(row => row[column]), _options.DayFirst) : null;
        return [.. _rows.Select(row => missing is { } gap && Cells.IsMissing(row[column]) ? gap : ValueIn(row))];

        double ValueIn(Row row)
        {
            double value;
            try
            {
                value = dates?.Read(row[column]) ?? _numbers.Read(row[column]);
            }
            catch (FormatException doubt)
            {
                throw Fault(row, doubt.Message);
            }

            return double.IsNaN(value) ? throw Fault(row, $"{Wording.Quote(row[column])} in the column {Wording.Quote(NameOf(column))} is not a {(dates is null ? "number" : "date")}") : value;
        }
    }

    /// <summary>Null if the column holds anything else.</summary>
    public double[]? TryRead(int column, double? missing)
    {
        try
        {
            return Read(column, missing);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private static string Plain(string heading) => NotInName().Replace(heading, "").ToLowerInvariant();

    private static FormatException Fault(Row row, string cause) => new($"{row.Place}: {cause}");

    private static bool IsWithoutUnits(string[] header) => !header.Any(heading => heading is ['(' or '[', ..]);

    private static string LineOf(string text, int number)
    {
        using var lines = new StringReader(text);
        return Enumerable.Range(0, number).Select(_ => lines.ReadLine()).ToList()[^1] ?? "";
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotInName();

    /// <summary>A heading at the top of a new page only continues its table.</summary>
    private int StartOfLast(Regex heading, string text)
    {
        var last = -1;
        foreach (var match in heading.EnumerateMatches(text))
        {
            var start = text.AsSpan(0, match.Index).LastIndexOf('\n') + 1;
            if (last < 0 || (start > last && text.AsSpan(0, match.Index).TrimEnd(" \t\n") is not [.., '\f']))
            {
                (last, Headings) = (start, Headings + 1);
            }
        }

        return last >= 0 ? last : throw new FormatException($"no line of {_name} matches after = {Wording.Quote(heading.ToString())}");
    }

    private void ReadRows(DelimitedText text)
    {
        Row? end = null;
        foreach (var row in _layout.RowsOf(text))
        {
            if (_layout.Holds(row) && !Cells.IsComment(row) && (end is null || row.Width == Width))
            {
                Add(end is null ? row : throw Fault(end, $"{Wording.Quote(string.Join(' ', end.Cells))} interrupts the table; mend it, or if there are several tables, choose one with after = 'PATTERN'"));
            }
            else if (!_layout.Above.Exists(above => above.Cells.SequenceEqual(row.Cells)) && !Cells.IsWarning(row))
            {
                if (_options.After is not null && _rows.Count > 0)
                {
                    return;
                }

                (end, Footer) = Cells.IsComment(row) ? (end, Footer) : (end ?? row, Footer ?? (Cells.KeyOf(row) >= 0 ? row : null));
            }
        }
    }

    private void Add(Row row)
    {
        // Between blanks no cell can be empty, so a short row has its values in the wrong columns.
        if (row.Width > Width || (_layout.Delimiter == DelimitedText.Blanks && row.Width < Width))
        {
            var hint = row.Width < Width ? "; write NA for a value that is missing" : _layout.Delimiter == ',' ? "; with decimal commas, separate the columns by semicolons" : "";
            throw Fault(row, $"the row has {row.Width} cells, but the table has {Width} columns{hint}");
        }

        if (Count == ProblemLimits.ArrayLength || (Count + 1L) * Width > ProblemLimits.TableCells)
        {
            throw Fault(row, $"a table may have {Wording.Count(ProblemLimits.ArrayLength)} rows and {Wording.Count(ProblemLimits.TableCells)} cells, and this one has more");
        }

        _rows.Add(row);
    }
}
