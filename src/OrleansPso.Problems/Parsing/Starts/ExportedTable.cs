using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>The results in a CSV export. Its outputs are the columns that are neither variables nor an export's own.</summary>
internal sealed class ExportedTable
{
    private readonly CsvTable _table;
    private readonly StartFile _rows;
    private readonly List<(int Cell, string Name)> _outputs;

    // An export has its variables first, so these are variables that today's problem lacks.
    private readonly List<(int Cell, string Name)> _dropped;

    /// <exception cref="ProblemException">The file is not an export.</exception>
    public ExportedTable(ProblemFile file, VariableTable variables)
    {
        _table = new CsvTable(file, variables);
        _rows = new StartFile(_table, variables, new ReadingLog());
        if (!_rows.IsExport)
        {
            throw new Place(file.Path).Error("this is not an export: it lacks the columns status, value and feasible. To evaluate its points, give it as start");
        }

        var (variableCells, lastVariable) = (_rows.VariableCells.ToHashSet(), _rows.VariableCells.DefaultIfEmpty().Max());
        _outputs =
        [
            .. _table.Header.Cells.Select((heading, cell) => (Cell: cell, Name: DelimitedText.Unguard(heading.Trim())))
                .Where(column => column.Name.Length > 0 && !variableCells.Contains(column.Cell) && !ExportColumns.IsOwn(_table.Header.Cells, column.Cell))
                .Select(column => (column.Cell, Name: ExportColumns.OutputNamed(column.Name)))
                .DistinctBy(column => column.Name),
        ];
        _dropped = _outputs.FindAll(column => column.Cell < lastVariable);
    }

    public IReadOnlyList<string> OutputNames => _outputs.ConvertAll(column => column.Name);

    public IEnumerable<ExportedResult> Results => _table.Rows.Select(row => _rows.HasSucceeded(row) ? ResultOf(row) : ExportedResult.Failure);

    private ExportedResult ResultOf(Row row)
    {
        var outputs = new JsonObject();
        foreach (var (cell, name) in _outputs.Where(column => row[column.Cell].Length > 0))
        {
            outputs[name] = row.Place.Check(() => OutputOf(row[cell]), $"{Wording.Shorten(name)}: ");
        }

        var point = ExportedResult.Try(() => _rows.PointOf(row, withFixed: true));
        return new(point, _rows.ValueOf(row), outputs, [.. _dropped.Select(column => KeyValuePair.Create(column.Name, row[column.Cell]))]);
    }

    private JsonNode? OutputOf(string cell)
    {
        try
        {
            return cell is ['[' or '{', ..] or "true" or "false" ? JsonNode.Parse(cell, documentOptions: new() { AllowDuplicateProperties = false })
                : _rows.NumberOrNaN(cell) is var number and not double.NaN ? number
                : DelimitedText.Unguard(cell);
        }
        catch (JsonException)
        {
            return cell;
        }
    }
}
