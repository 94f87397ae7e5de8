using System.Text.Json;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client;

/// <summary>The best evaluation of a run so far.</summary>
public sealed class BestPoint
{
    internal BestPoint(JournalEntry entry, VariableTable variables)
    {
        var point = variables.Active(entry.Point);
        IsImported = entry.Iteration == 0;
        Value = entry.Evaluation.Value;
        Feasible = entry.Evaluation.Violation == 0;
        Violation = entry.Evaluation.Violation;
        Variables = variables.ToJson(point);
        Outputs = JsonElement.Parse(entry.Evaluation.Outputs ?? "{}");
        Constraints = JsonElement.Parse(entry.Evaluation.Sides ?? "{}");
        OnBounds = variables.Columns.Select((name, column) => (name, Bound: variables.BoundAt(column, point[column])))
            .Where(each => each.Bound is not null).ToDictionary(each => each.name, each => each.Bound!);
    }

    /// <summary>The objective's value.</summary>
    public double Value { get; }

    /// <summary>Whether it meets every constraint.</summary>
    public bool Feasible { get; }

    /// <summary>The variables by name, as the objective received them, without those that are inactive.</summary>
    public JsonElement Variables { get; }

    /// <summary>The objective's other outputs and the derived values, by name.</summary>
    public JsonElement Outputs { get; }

    /// <summary>For each constraint, its <c>left</c> and <c>right</c> side and whether it is <c>met</c>.</summary>
    internal JsonElement Constraints { get; }

    /// <summary>The variables and elements that lie on a bound, each with <c>lower</c> or <c>upper</c>. A wider range may give a better value.</summary>
    public IReadOnlyDictionary<string, string> OnBounds { get; }

    /// <summary>Whether it is a result of an earlier run, which this one has not evaluated again.</summary>
    public bool IsImported { get; }

    internal double Violation { get; }
}
