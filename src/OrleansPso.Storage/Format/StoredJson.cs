using System.Text;
using System.Text.Json;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The columns that hold JSON. Written member by member, so that no .NET name is part of the format.</summary>
internal static class StoredJson
{
    // The totals are written every second, so a larger result is given by its position in the journal.
    private const int MostBytesInline = 1000;

    public static string FromProgress(RunProgress progress) => JsonText.Write(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("events", progress.Events);
        json.WriteNumber("evaluations", progress.Evaluations);
        json.WriteNumber("failed", progress.Failed);
        json.WriteNumber("retracted", progress.Retracted);
        json.WriteNumber("imported", progress.Imported);
        json.WriteNumber("iterations", progress.Iterations);
        json.WriteNumber("retryUpTo", progress.RetryUpTo);
        if (progress.TimeLimitSeconds is { } limit)
        {
            json.WriteNumber("timeLimitSeconds", limit);
        }

        WritePositions(json, "doubted", progress.Doubted);
        WritePositions(json, "disproved", progress.Disproved);
        json.WriteString("outage", StoreFormat.ToStoredText(progress.Outage));
        json.WriteBoolean("hasHadOutage", progress.HasHadOutage);
        json.WriteString("origin", StoreFormat.ToStoredText(progress.Origin));
        json.WriteNumber("elapsedSeconds", progress.ElapsedSeconds);
        WriteEntry(json, "best", progress.Best, isInJournal: progress.Estimate is not { Count: > 1 });
        AnswerJson.Write(json, progress);
        json.WriteNumber("retractedBeforeBest", progress.RetractedBeforeBest);
        WriteEntry(json, "lastFailure", progress.LastFailure);
        json.WriteNumber("particles", progress.Particles);
        WriteNeighborhoods(json, progress.Neighborhoods);
        json.WriteNumber("slots", progress.Slots);
        json.WriteNumber("busySlots", progress.BusySlots);
        json.WriteNumber("waiting", progress.Waiting);
        json.WritePropertyName("notices");
        WriteTexts(json, progress.Notices);
        json.WritePropertyName("delays");
        WriteTexts(json, progress.Delays);
        json.WriteEndObject();
    });

    /// <summary>The totals, and the positions of those of its two results that they leave to the journal.</summary>
    public static (RunProgress Progress, long? BestAt, long? LastFailureAt) ToProgress(string text) =>
        Read(text, json => (ReadProgress(json), Optional(json, "bestAt")?.GetInt64(), Optional(json, "lastFailureAt")?.GetInt64()));

    public static string FromTexts(IReadOnlyList<string> texts) => JsonText.Write(json => WriteTexts(json, texts));

    public static IReadOnlyList<string> ToTexts(string text) => Read(text, ReadTexts);

    private static RunProgress ReadProgress(JsonElement json) => new()
    {
        Events = json.GetProperty("events").GetInt64(),
        Evaluations = json.GetProperty("evaluations").GetInt64(),
        Failed = json.GetProperty("failed").GetInt64(),
        Retracted = json.GetProperty("retracted").GetInt64(),
        Imported = json.GetProperty("imported").GetInt64(),
        RetryUpTo = json.GetProperty("retryUpTo").GetInt64(),
        TimeLimitSeconds = Optional(json, "timeLimitSeconds")?.GetDouble(),
        Doubted = ReadPositions(json, "doubted"),
        Disproved = ReadPositions(json, "disproved"),
        Outage = json.GetProperty("outage").GetString(),
        HasHadOutage = json.GetProperty("hasHadOutage").GetBoolean(),
        Origin = json.GetProperty("origin").GetString(),
        Iterations = json.GetProperty("iterations").GetInt64(),
        ElapsedSeconds = json.GetProperty("elapsedSeconds").GetDouble(),
        Best = ReadEntry(json, "best"),
        Estimates = [.. json.GetProperty("estimates").EnumerateArray().Select(AnswerJson.ReadEstimate)],
        Front = Optional(json, "front") is { } front ? AnswerJson.ReadFront(front) : null,
        RetractedBeforeBest = json.GetProperty("retractedBeforeBest").GetInt64(),
        LastFailure = ReadEntry(json, "lastFailure"),
        Particles = json.GetProperty("particles").GetInt32(),
        Neighborhoods = [.. json.GetProperty("neighborhoods").EnumerateArray().Select(ReadNeighborhood)],
        Slots = json.GetProperty("slots").GetInt32(),
        BusySlots = json.GetProperty("busySlots").GetInt32(),
        Waiting = json.GetProperty("waiting").GetInt32(),
        Notices = ReadTexts(json.GetProperty("notices")),
        Delays = ReadTexts(json.GetProperty("delays")),
    };

    private static JsonElement? Optional(JsonElement json, string name) => json.TryGetProperty(name, out var member) ? member : null;

    private static T Read<T>(string text, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            return read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or FormatException or InvalidOperationException)
        {
            throw new InvalidDataException("a run can't be read", error);
        }
    }

    private static void WriteEntry(Utf8JsonWriter json, string name, JournalEntry? entry, bool isInJournal = true)
    {
        if (entry is null)
        {
            return;
        }

        if (isInJournal && (sizeof(double) * entry.Point.Length) + entry.Evaluation.Bytes > MostBytesInline)
        {
            json.WriteNumber(name + "At", entry.Sequence);
        }
        else
        {
            json.WriteBase64String(name, EventCodec.Encode(entry));
        }
    }

    private static JournalEntry? ReadEntry(JsonElement json, string name) =>
        Optional(json, name) is { } entry ? EventCodec.DecodeResult(entry.GetBytesFromBase64()) : null;

    private static void WriteNeighborhoods(Utf8JsonWriter json, IReadOnlyList<NeighborhoodSize> neighborhoods)
    {
        json.WriteStartArray("neighborhoods");
        foreach (var (neighborhood, particles) in neighborhoods)
        {
            json.WriteStartObject();
            json.WriteNumber("number", neighborhood.Number);
            json.WriteString("kind", neighborhood.Kind);
            json.WriteNumber("particles", particles);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static NeighborhoodSize ReadNeighborhood(JsonElement json) =>
        new(new(json.GetProperty("number").GetInt32(), json.GetProperty("kind").GetString() ?? ""), json.GetProperty("particles").GetInt32());

    private static void WritePositions(Utf8JsonWriter json, string name, IReadOnlyList<long> positions)
    {
        json.WriteStartArray(name);
        foreach (var position in positions)
        {
            json.WriteNumberValue(position);
        }

        json.WriteEndArray();
    }

    private static long[] ReadPositions(JsonElement json, string name) => [.. json.GetProperty(name).EnumerateArray().Select(each => each.GetInt64())];

    private static void WriteTexts(Utf8JsonWriter json, IReadOnlyList<string> texts)
    {
        json.WriteStartArray();
        foreach (var text in texts)
        {
            // As bytes, in which a broken surrogate has become the replacement character.
            json.WriteStringValue(Encoding.UTF8.GetBytes(text));
        }

        json.WriteEndArray();
    }

    private static string[] ReadTexts(JsonElement json) => [.. json.EnumerateArray().Select(text => text.GetString() ?? "")];
}
