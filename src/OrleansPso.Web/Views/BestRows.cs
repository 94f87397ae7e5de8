using System.Text.Json;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>The best evaluation, as rows of text.</summary>
internal sealed record BestRows(
    long Evaluation, long Trial, long Iteration, int Particle, BestRows.Row[] Variables, BestRows.Row[] Outputs, BestRows.Row[] Constraints, IReadOnlyList<string> Violated)
{
    private const int MostRows = 1000;
    private const int LongestText = 4000;
    private const int LongestArray = 8;

    public static BestRows Of(Problem problem, JournalEntry best)
    {
        var outputs = JsonElement.Parse(best.Evaluation.Outputs ?? "{}");
        var point = problem.Variables.Active(best.Point);
        return new(
            best.Number,
            best.Trial,
            best.Iteration,
            best.Particle,
            Limit(problem.Variables.SelectMany(variable => RowsOf(problem.Variables, variable, point))),
            Limit(outputs.EnumerateObject().Where(output => problem.Shape.HasSeveralGoals || !IsTheValue(output, best)).Select(output => new Row(output.Name, Describe(output.Value)))),
            Limit(best.Evaluation.Sides is { } json && JsonElement.Parse(json) is var sides ? problem.Constraints.All.Select(each => RowOf(each, sides.GetProperty(each.Label))) : []),
            best.Evaluation.Violation > 0 ? problem.Constraints.Violated(best.Point, best.Evaluation) : []);
    }

    // The page shows the value anyway.
    private static bool IsTheValue(JsonProperty output, JournalEntry best) =>
        output is { Name: "value", Value.ValueKind: JsonValueKind.Number } && output.Value.GetDouble() == best.Evaluation.Value;

    private static IEnumerable<Row> RowsOf(VariableTable table, ProblemVariable variable, double[] point) =>
        double.IsNaN(point[variable.Offset]) ? []
        : variable.Variable.Kind == VariableKind.Permutation ? [new Row(variable.Name, Shorten(string.Join(' ', point.Skip(variable.Offset).Take(variable.Length).Select(variable.Format))))]
        : Enumerable.Range(variable.Offset, variable.Length).Select(column => RowOf(table, column, point[column]));

    private static Row RowOf(VariableTable table, int column, double value)
    {
        var (variable, scale) = (table.VariableAt(column), table.Space.VariableAt(column).Scale);
        var row = new Row(table.Columns[column], Shorten(variable.Format(value)));
        if (!variable.Variable.IsOrdered || scale.Count == 1)
        {
            return row;
        }

        // The last step may fall short of max.
        var (lowest, highest) = (scale.Encode(scale.Min), scale.Encode(scale.Decode(scale.Upper)));
        var share = (scale.Encode(value) - lowest) / (highest - lowest);
        return row with { Share = share, Range = $"{variable.Format(scale.Min)} to {variable.Format(scale.Max)}", Bound = table.Space.BoundAt(column, value) };
    }

    private static Row RowOf(ProblemConstraint constraint, JsonElement sides) => new(
        constraint.Label,
        (constraint.Sides is null ? "" : $"{sides.GetProperty("left")} {constraint.Symbol} {sides.GetProperty("right")}, ") + (sides.GetProperty("met").GetBoolean() ? "met" : "not met"));

    /// <summary>A series would push all else out of sight.</summary>
    private static string Describe(JsonElement output) => output switch
    {
        { ValueKind: JsonValueKind.Array } when output.GetArrayLength() > LongestArray => $"{Wording.Count(output.GetArrayLength())} values",
        { ValueKind: JsonValueKind.Object } => Shorten(string.Join("; ", output.EnumerateObject().Select(member => $"{member.Name}: {Describe(member.Value)}"))),
        _ => Shorten(output.ToString()),
    };

    private static Row[] Limit(IEnumerable<Row> rows)
    {
        Row[] first = [.. rows.Take(MostRows + 1)];
        return first.Length > MostRows ? [.. first[..MostRows], new Row("…", "pso status --json has the rest")] : first;
    }

    private static string Shorten(string text) => text.Length > LongestText ? text[..LongestText] + "…" : text;

    /// <summary>For an ordered variable, it also says where in its range the value lies, and on which bound if any.</summary>
    public sealed record Row(string Name, string Text, double? Share = null, string? Range = null, string? Bound = null);
}
