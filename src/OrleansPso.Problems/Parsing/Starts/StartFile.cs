using OrleansPso.Core.Space;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Parsing.Sections;
using OrleansPso.Problems.Tables;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>Takes start points from a CSV file: every row of a plain one, and the best rows of an export.</summary>
internal sealed class StartFile
{
    private readonly CsvTable _table;
    private readonly VariableTable _variables;
    private readonly ReadingLog _log;
    private readonly CsvNumbers _numbers;
    private readonly (int Cell, int Column)[] _mapping;
    private readonly int? _status;
    private readonly int? _value;
    private readonly int? _feasible;

    public StartFile(CsvTable table, VariableTable variables, ReadingLog log)
    {
        (_table, _variables, _log) = (table, variables, log);
        (_status, _value, _feasible) = (CellNamed("status"), CellNamed("value"), CellNamed("feasible"));
        _mapping = [.. table.Header.Cells.Index()
            .Where(cell => !IsExport || !ExportColumns.IsOwn(table.Header.Cells, cell.Index))
            .Where(cell => table.ColumnOf(cell.Item) is not null)
            .Select(cell => (cell.Index, table.ColumnOf(cell.Item)!.Value))];
        var numeric = _mapping.Where(pair => variables.VariableAt(pair.Column).Choices is null)
            .Select(pair => pair.Cell).Concat(IsExport ? [_value!.Value] : []).ToList();
        _numbers = new CsvNumbers(table.Rows.SelectMany(row => numeric.Select(cell => row[cell])), table.Delimiter);
        CheckHeader();
    }

    public bool IsExport => _status is not null && _value is not null && _feasible is not null;

    /// <summary>The places in a row that hold variables.</summary>
    public IEnumerable<int> VariableCells => _mapping.Select(pair => pair.Cell);

    public List<double[]> FirstRows(int count) =>
        _table.Rows.Take(count).Select(Checked).ToList() is { Count: > 0 } points ? points : throw _table.Header.Place.Error("there are no rows below the header");

    /// <summary>Distinct points that succeeded: the feasible first, and those by their value.</summary>
    public List<double[]> BestRows(Goal goal, int count)
    {
        var best = new SortedList<(bool Infeasible, double Value, int Line), double[]>();
        ProblemException? firstMisfit = null;
        foreach (var row in _table.Rows.Where(HasSucceeded))
        {
            var value = ValueOf(row);
            var rank = (!StartValues.IsTrue(row[_feasible!.Value]), goal == Goal.Maximize ? -value : value, row.Place.Line);
            if (best.Count == count && rank.CompareTo(best.GetKeyAtIndex(count - 1)) > 0)
            {
                continue;
            }

            // The bounds may have been narrowed since the export.
            if (TryFit(row, ref firstMisfit) is { } point && !best.Values.Any(other => other.SequenceEqual(point)))
            {
                best.Add(rank, point);
                if (best.Count > count)
                {
                    best.RemoveAt(count);
                }
            }
        }

        if (best.Count == 0)
        {
            throw firstMisfit ?? _table.Header.Place.Error("no evaluation in this export succeeded");
        }

        var passedOver = firstMisfit is null ? "" : $" Rows that don't fit the variables are passed over, such as {firstMisfit.Message}";
        _log.Notice($"Starting from the best {(best.Count == 1 ? "row" : $"{best.Count} rows")} of {_table.Header.Place.Source}.{passedOver}");
        return [.. best.Values];
    }

    /// <summary>Of an export's row that has succeeded.</summary>
    public double ValueOf(Row row) => row.Place.Check(() => Number(row[_value!.Value]), "value: ");

    /// <inheritdoc cref="CsvNumbers.Read"/>
    public double NumberOrNaN(string cell) => _numbers.Read(cell);

    public bool HasSucceeded(Row row) => row[_status!.Value].Trim().ToLowerInvariant() switch
    {
        "ok" => true,
        "failed" or "timeout" or "" => false,
        var other => throw row.Place.Error($"the status is {Wording.Quote(other)}, but an export's is ok, failed or timeout"),
    };

    /// <summary>A start may leave out what is fixed, but a result holds only for the values that it had.</summary>
    public double[] PointOf(Row row, bool withFixed = false)
    {
        // Between blanks no cell can be empty, so a short row has its values in the wrong columns.
        var isShort = _table.Delimiter == DelimitedText.Blanks && row.Cells.Length < _table.Header.Cells.Length;
        if (isShort || row.Cells.Skip(_table.Header.Cells.Length).Any(cell => !string.IsNullOrWhiteSpace(cell)))
        {
            var hint = _table.Delimiter == ',' ? "; with decimal commas, separate the columns by semicolons" : "";
            throw row.Place.Error($"the row has {row.Cells.Length} cells, but the header has {_table.Header.Cells.Length}{hint}");
        }

        var point = StartValues.Undecided(_variables);
        foreach (var (cell, column) in _mapping)
        {
            var variable = _variables.VariableAt(column);
            if (!IsLeftOpen(variable, row[cell]) && (withFixed || !IsExport || variable.Variable.Kind != VariableKind.Fixed))
            {
                point[column] = ValueOf(variable, row[cell], row.Place, _variables.Columns[column]);
            }
        }

        return point;
    }

    private static bool IsLeftOpen(ProblemVariable variable, string cell) =>
        string.IsNullOrWhiteSpace(cell) ? variable.Choices?.Contains(Choice.Of(cell)) != true
        : cell.Trim() == "NA" ? variable.Choices?.Contains(Choice.Of("NA")) != true
        : variable.Choices is null && Spelling.Same(cell, "nan");

    private int? CellNamed(string name) =>
        Array.FindIndex(_table.Header.Cells, cell => string.Equals(cell.Trim(), name, StringComparison.OrdinalIgnoreCase)) is var index and >= 0 ? index : null;

    private void CheckHeader()
    {
        var header = _table.Header;
        if (_mapping.CountBy(pair => pair.Column).Where(column => column.Value > 1).ToArray() is [var repeated, ..])
        {
            throw header.Place.Error($"two columns stand for {Wording.Quote(_variables.Columns[repeated.Key])}");
        }

        var missing = _variables.Columns.Index().ExceptBy(_mapping.Select(pair => pair.Column), column => column.Index)
            .Where(column => _variables.VariableAt(column.Index).Variable.Kind != VariableKind.Fixed).Select(column => column.Item).ToList();
        var unknown = IsExport ? [] : header.Cells.Select(cell => cell.Trim()).Where(cell => cell.Length > 0 && _table.ColumnOf(cell) is null).ToList();
        foreach (var name in unknown.Take(Wording.MostSuggestions))
        {
            if (Wording.Nearest(name, missing) is { } nearest)
            {
                throw header.Place.Error($"the column {Wording.Quote(name)} is not a variable; did you mean {Wording.Quote(nearest)}?");
            }
        }

        if (!_table.HasNames)
        {
            _log.Notice($"{header.Place.Source} has no header, so its columns are taken as {Wording.List(_variables.Columns)}.");
        }

        if (unknown.Count > 0)
        {
            _log.Notice($"{header.Place.Source}: these columns are not variables, and are ignored: {Wording.List(unknown)}.");
        }

        if (missing.Count > 0)
        {
            _log.Notice($"{header.Place.Source}: these variables have no column, and are drawn: {Wording.List(missing)}.");
        }
    }

    private double[]? TryFit(Row row, ref ProblemException? firstMisfit)
    {
        try
        {
            return _variables.Space.CheckStart(PointOf(row));
        }
        catch (ArgumentException error)
        {
            firstMisfit ??= row.Place.Error(error.Message);
            return null;
        }
    }

    private double[] Checked(Row row) => row.Place.Check(() => _variables.Space.CheckStart(PointOf(row)));

    private double ValueOf(ProblemVariable variable, string cell, Place place, string column)
    {
        double AsNumber(Func<string, double> read) => place.Check(() => read(cell), $"{Wording.Shorten(column)}: ");

        return variable.Choices is null ? AsNumber(Number) : StartValues.IndexOfChoice(variable, DelimitedText.Unguard(cell), () => AsNumber(_numbers.Read));
    }

    private double Number(string cell) =>
        _numbers.Read(cell) is var number and not double.NaN ? number : throw new FormatException($"{Wording.Quote(cell)} is not a number");
}
