using System.Buffers;
using System.Text.Json;
using OrleansPso.Client.Export;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client;

/// <summary>The best evaluation of a run so far.</summary>
public sealed class BestPoint
{
    internal BestPoint(JournalEntry entry, VariableTable variables)
    {
        var point = variables.Active(entry.Point);
        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json, EvaluationWriter.JsonOptions))
        {
            variables.WriteJson(writer, point);
        }

        Value = entry.Evaluation.Value;
        Feasible = entry.Evaluation.Violation == 0;
        Violation = entry.Evaluation.Violation;
        Variables = JsonElement.Parse(json.WrittenSpan);
        Outputs = JsonElement.Parse(entry.Evaluation.Outputs ?? "{}");
        OnBounds = variables.Columns.Select((name, column) => (name, Bound: variables.BoundAt(column, point[column])))
            .Where(each => each.Bound is not null).ToDictionary(each => each.name, each => each.Bound!);
    }

    /// <summary>The objective's value.</summary>
    public double Value { get; }

    /// <summary>Whether it meets every constraint.</summary>
    public bool Feasible { get; }

    /// <summary>The variables by name, as the objective received them, without those that are inactive.</summary>
    public JsonElement Variables { get; }

    /// <summary>The objective's other outputs by name.</summary>
    public JsonElement Outputs { get; }

    /// <summary>The variables and elements that lie on a bound, each with <c>lower</c> or <c>upper</c>. A wider range may give a better value.</summary>
    public IReadOnlyDictionary<string, string> OnBounds { get; }

    internal double Violation { get; }
}
