using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using OrleansPso.Client.Journal;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Export;

/// <summary>Writes evaluations as JSON, for exports and the HTTP API.</summary>
internal static class EvaluationWriter
{
    private const int ChunkBytes = 1 << 16;

    /// <summary>Leaves letters and quotes readable, so it is not for JSON that is pasted into HTML.</summary>
    public static readonly JsonWriterOptions JsonOptions = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void WriteJson(Utf8JsonWriter writer, JournalEntry entry, VariableTable variables)
    {
        writer.WriteStartObject();
        WriteMembers(writer, entry, variables);
        writer.WriteEndObject();
    }

    public static async Task WriteLinesAsync(IAsyncEnumerable<ReportedResult> results, Problem problem, Stream destination, CancellationToken cancellation)
    {
        var chunk = new ArrayBufferWriter<byte>(2 * ChunkBytes);
        using var writer = new Utf8JsonWriter(chunk, JsonOptions);
        await foreach (var (entry, estimates) in results)
        {
            writer.WriteStartObject();
            WriteMembers(writer, entry, problem.Variables);
            EstimateJson.Write(writer, estimates, problem.Objective.Goals.Select(goal => goal.Name));
            writer.WriteEndObject();
            writer.Flush();
            writer.Reset();
            chunk.Write("\n"u8);
            if (chunk.WrittenCount >= ChunkBytes)
            {
                await destination.WriteAsync(chunk.WrittenMemory, cancellation);
                chunk.ResetWrittenCount();
            }
        }

        await destination.WriteAsync(chunk.WrittenMemory, cancellation);
        await destination.FlushAsync(cancellation);
    }

    public static string StatusOf(Evaluation evaluation) => evaluation.Status switch
    {
        TrialState.Ok => "ok",
        TrialState.Timeout => "timeout",
        _ => "failed",
    };

    public static bool IsFeasible(Evaluation evaluation) => evaluation is { Status: TrialState.Ok, Violation: 0 };

    public static string StartOf(JournalEntry entry) =>
        entry.Started.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private static void WriteMembers(Utf8JsonWriter writer, JournalEntry entry, VariableTable variables)
    {
        var evaluation = entry.Evaluation;
        writer.WriteNumber("iteration", entry.Iteration);
        writer.WriteNumber("particle", entry.Particle);
        writer.WritePropertyName("variables");
        variables.WriteJson(writer, variables.Active(entry.Point));
        writer.WriteString("status", StatusOf(evaluation));
        if (evaluation.Status == TrialState.Ok)
        {
            writer.WriteNumber("value", evaluation.Value);
        }
        else
        {
            writer.WriteNull("value");
        }

        writer.WriteBoolean("feasible", IsFeasible(evaluation));
        writer.WritePropertyName("outputs");
        writer.WriteRawValue(evaluation.Outputs ?? "{}");
        writer.WriteString("error", evaluation.Error);
        writer.WriteString("silo", entry.Silo);
        writer.WriteString("started", StartOf(entry));
        writer.WriteNumber("seconds", entry.Seconds);
        if (evaluation.Sides is not null)
        {
            writer.WritePropertyName("constraints");
            writer.WriteRawValue(evaluation.Sides);
        }

        writer.WriteNumber("trial", entry.Trial);
    }
}
