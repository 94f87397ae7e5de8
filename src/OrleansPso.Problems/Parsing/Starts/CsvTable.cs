using CsvHelper;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>A CSV file as a spreadsheet saves it. Its delimiter and its header are those that name the most variables.</summary>
internal sealed class CsvTable
{
    /// <summary>Titles and notes may stand above the header.</summary>
    private const int RowsToSearch = 30;

    // A single column reads the same with any of them, and the first keeps its decimal commas whole.
    private static readonly char[] Delimiters = [';', ',', '\t', '|'];

    private readonly string _path;
    private readonly byte[] _utf8;
    private readonly VariableTable _variables;
    private readonly ILookup<string, int> _columnsByName;

    public CsvTable(ProblemFile file, VariableTable variables)
    {
        (_path, _utf8, _variables) = (file.Path, TextDecoder.ToUtf8(file.Content), variables);
        _columnsByName = variables.Columns.Index().ToLookup(column => column.Item, column => column.Index, StringComparer.OrdinalIgnoreCase);
        if (file.Content.AsSpan().StartsWith("PK\u0003\u0004"u8))
        {
            throw new Place(file.Path, 1).Error("this is a workbook, not a CSV file; save it as CSV");
        }

        var candidates = Delimiters.SelectMany(delimiter => Read(delimiter).Take(RowsToSearch).Select(row => (delimiter, row))).ToList();
        (Delimiter, Header) = candidates.Count > 0
            ? candidates.MaxBy(candidate => candidate.row.Cells.Select(ColumnOf).OfType<int>().Distinct().Count())
            : throw new Place(file.Path, 1).Error("the file is empty");
        if (Header.Cells.All(cell => ColumnOf(cell) is null))
        {
            throw Header.Place.Error($"no column is named after a variable; the header should have names such as {Wording.List(variables.Columns)}");
        }
    }

    public char Delimiter { get; }

    public Row Header { get; }

    /// <summary>The rows below the header that are not blank, read anew each time.</summary>
    public IEnumerable<Row> Rows => Read(Delimiter).Where(row => row.Place.Line > Header.Place.Line && !row.Cells.SequenceEqual(Header.Cells));

    /// <summary>An export puts an apostrophe before text that a spreadsheet would take for a formula.</summary>
    public static string Unguard(string cell) => cell is ['\'', '=' or '+' or '-' or '@' or '\t' or '\r', ..] ? cell[1..] : cell;

    /// <summary>Which scalar of a point a header cell names.</summary>
    public int? ColumnOf(string cell)
    {
        const string Prefix = ExportColumns.VariablePrefix;
        var name = Unguard(cell.Trim());
        return Named(name) ?? (name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? Named(name[Prefix.Length..]) : null);

        int? Named(string column) => _columnsByName[column].ToArray() is [var only] ? only
            : _columnsByName[column].Cast<int?>().FirstOrDefault(index => _variables.Columns[index!.Value] == column);
    }

    private IEnumerable<Row> Read(char delimiter)
    {
        var options = new CsvReaderOptions { Separator = delimiter, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = true };
        using var reader = CsvReader.Create(_utf8, options);
        while (reader.Read())
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)];
            if (cells.Any(cell => cell.Any(c => !char.IsWhiteSpace(c) && !char.IsControl(c))))
            {
                yield return new Row(new Place(_path, (int)reader.LineNumber), cells);
            }
        }
    }

    internal sealed record Row(Place Place, string[] Cells)
    {
        /// <summary>A spreadsheet may leave out the empty cells that end a row.</summary>
        public string this[int index] => index < Cells.Length ? Cells[index] : "";
    }
}
