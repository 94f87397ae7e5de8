using System.Globalization;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>A table as a spreadsheet, Optuna, Dakota, R or numpy saves it. Its delimiter and its header are those that name the most variables.</summary>
internal sealed class CsvTable
{
    /// <summary>Optuna puts this before each variable, beside columns of its own.</summary>
    private const string OptunaPrefix = "params_";

    /// <summary>Titles and notes may stand above the header.</summary>
    private const int RowsToSearch = 30;

    private readonly DelimitedText _text;
    private readonly VariableTable _variables;
    private readonly ILookup<string, int> _columnsByName;
    private readonly Row _written;

    public CsvTable(ProblemFile file, VariableTable variables)
    {
        DelimitedText.RefuseWorkbook(file);
        (_text, _variables) = (new(new(file.Path), TextDecoder.ToUtf8(file.Content)), variables);
        _columnsByName = variables.Columns.Index().ToLookup(column => column.Item, column => column.Index, StringComparer.OrdinalIgnoreCase);
        var candidates = DelimitedText.Delimiters.SelectMany(delimiter => _text.Read(delimiter).Take(RowsToSearch).Select(row => (delimiter, row))).ToList();
        (Delimiter, Header) = candidates.Count > 0
            ? candidates.MaxBy(candidate => Named(candidate.row).Cells.Select(ColumnOf).OfType<int>().Distinct().Count())
            : throw new Place(file.Path, 1).Error("the file is empty");
        Header = Named(_written = Header);
        if (Header.Cells.All(cell => ColumnOf(cell) is null))
        {
            // numpy writes no header unless it is given one.
            (Delimiter, var first) = candidates
                .Where(candidate => !IsComment(candidate.row)).DistinctBy(candidate => candidate.delimiter).FirstOrDefault(candidate => IsBarePoint(candidate.row));
            (Header, HasNames) = first is not null
                ? (new Row(first.Place with { Line = 0 }, [.. variables.Columns]), false)
                : throw Header.Place.Error($"no column is named after a variable; the header should have names such as {Wording.List(variables.Columns)}");
        }
        else if (HasRowNames())
        {
            Header = Header with { Cells = ["", .. Header.Cells] };
        }
    }

    /// <summary>Otherwise the columns are the variables, in their order.</summary>
    public bool HasNames { get; } = true;

    public char Delimiter { get; }

    public Row Header { get; }

    /// <summary>The rows below the header that are not blank, read anew each time.</summary>
    public IEnumerable<Row> Rows => _text.Read(Delimiter).Where(row => row.Place.Line > Header.Place.Line && !row.Cells.SequenceEqual(_written.Cells) && !IsComment(row));

    /// <summary>Which scalar of a point a header cell names.</summary>
    public int? ColumnOf(string cell)
    {
        const string Prefix = ExportColumns.VariablePrefix;
        var name = DelimitedText.Unguard(cell.Trim());
        return Column(name) ?? (name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? Column(name[Prefix.Length..]) : null);

        int? Column(string column) => _columnsByName[column].ToArray() is [var only] ? only
            : _columnsByName[column].Cast<int?>().FirstOrDefault(index => _variables.Columns[index!.Value] == column);
    }

    /// <summary>numpy marks its footer so, too. A choice such as a colour may begin with the mark, but has no space after it.</summary>
    private static bool IsComment(Row row) => row[0] is "#" or ['#', ' ', ..];

    private bool IsBarePoint(Row row) =>
        row.Cells.Length == _variables.Columns.Count && _variables.All(variable => variable.Choices is null)
        && Array.TrueForAll(row.Cells, cell => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _));

    /// <summary>R's write.table gives its row names no heading. With commas, a row that is too long more likely has decimal commas.</summary>
    private bool HasRowNames() => Delimiter != ',' && Rows.Any() && Rows.All(row => row.Cells.Length == Header.Cells.Length + 1) && Rows.Any(row => row.Cells[^1].Length > 0);

    /// <summary>A header without the marks of a comment, which numpy and Dakota give it, and with only Optuna's variables if it is Optuna's.</summary>
    private Row Named(Row header)
    {
        string[] cells = header.Cells switch
        {
            ["#" or "%", .. var rest] => rest,
            [['#' or '%', .. var name], .. var rest] when ColumnOf(header[0]) is null => [name.Trim(), .. rest],
            var plain => plain,
        };
        var isOptunas = cells.Any(cell => ColumnOf(cell) is null && Parameter(cell) is { } name && ColumnOf(name) is not null);
        return header with { Cells = isOptunas ? Array.ConvertAll(cells, cell => Parameter(cell) ?? "") : cells };

        static string? Parameter(string cell) => cell.StartsWith(OptunaPrefix, StringComparison.OrdinalIgnoreCase) ? cell[OptunaPrefix.Length..] : null;
    }
}
