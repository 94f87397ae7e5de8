using System.Text.Json;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client;

/// <summary>The best evaluation of a run so far. With several goals it is the balanced point of the front.</summary>
public sealed class BestPoint
{
    internal BestPoint(JournalEntry entry, Estimate? estimate, VariableTable variables)
    {
        var point = variables.Active(entry.Point);
        Trial = entry.Trial;
        IsImported = entry.IsImported;
        Value = entry.Evaluation.Value;
        Estimate = estimate;
        Feasible = entry.Evaluation.Violation == 0 && estimate is not { IsFeasible: false };
        Violation = entry.Evaluation.Violation;
        Variables = variables.ToJson(point);
        Outputs = JsonElement.Parse(entry.Evaluation.Outputs ?? "{}");
        Constraints = JsonElement.Parse(entry.Evaluation.Sides ?? "{}");
        OnBounds = variables.Columns.Select((name, column) => (name, Bound: variables.Space.BoundAt(column, point[column])))
            .Where(each => each.Bound is not null).ToDictionary(each => each.name, each => each.Bound!);
    }

    /// <summary>The number of its trial in the run. Of a mean, it is that of the first draw.</summary>
    public long Trial { get; }

    /// <summary>The objective's value. Of several goals it is the first, and in a noisy run it is a mean.</summary>
    public double Value { get; }

    /// <summary>How well the value is known; null unless the run is noisy.</summary>
    public Estimate? Estimate { get; }

    /// <summary>Whether it meets every constraint. In a noisy run: on average, with 95% confidence.</summary>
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
