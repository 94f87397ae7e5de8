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
        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json, EvaluationWriter.JsonOptions))
        {
            variables.WriteJson(writer, entry.Point);
        }

        Value = entry.Evaluation.Value;
        Feasible = entry.Evaluation.Violation == 0;
        Violation = entry.Evaluation.Violation;
        Variables = JsonElement.Parse(json.WrittenSpan);
        Outputs = JsonElement.Parse(entry.Evaluation.Outputs ?? "{}");
    }

    /// <summary>The objective's value.</summary>
    public double Value { get; }

    /// <summary>Whether it meets every constraint.</summary>
    public bool Feasible { get; }

    /// <summary>The variables by name, as the objective received them.</summary>
    public JsonElement Variables { get; }

    /// <summary>The objective's other outputs by name.</summary>
    public JsonElement Outputs { get; }

    internal double Violation { get; }
}
