using System.Buffers;
using System.Text;
using System.Text.Json;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The columns that hold JSON. Written member by member, so that no .NET name is part of the format.</summary>
internal static class StoredJson
{
    public static string FromProgress(RunProgress progress) => Write(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("events", progress.Events);
        json.WriteNumber("evaluations", progress.Evaluations);
        json.WriteNumber("failed", progress.Failed);
        json.WriteNumber("iterations", progress.Iterations);
        json.WriteNumber("elapsedSeconds", progress.ElapsedSeconds);
        WriteEntry(json, "best", progress.Best);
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

    /// <summary>Format 1 has no events, particles, neighborhoods or delays.</summary>
    public static RunProgress ToProgress(string text) => Read(text, json => new RunProgress
    {
        Events = (json.TryGetProperty("events", out var events) ? events : json.GetProperty("evaluations")).GetInt64(),
        Evaluations = json.GetProperty("evaluations").GetInt64(),
        Failed = json.GetProperty("failed").GetInt64(),
        Iterations = json.GetProperty("iterations").GetInt64(),
        ElapsedSeconds = json.GetProperty("elapsedSeconds").GetDouble(),
        Best = ReadEntry(json, "best"),
        LastFailure = ReadEntry(json, "lastFailure"),
        Particles = json.TryGetProperty("particles", out var particles) ? particles.GetInt32() : 0,
        Neighborhoods = json.TryGetProperty("neighborhoods", out var open) ? [.. open.EnumerateArray().Select(ReadNeighborhood)] : [],
        Slots = json.GetProperty("slots").GetInt32(),
        BusySlots = json.GetProperty("busySlots").GetInt32(),
        Waiting = json.GetProperty("waiting").GetInt32(),
        Notices = ReadTexts(json.GetProperty("notices")),
        Delays = json.TryGetProperty("delays", out var delays) ? ReadTexts(delays) : [],
    });

    public static string FromTexts(IReadOnlyList<string> texts) => Write(json => WriteTexts(json, texts));

    public static IReadOnlyList<string> ToTexts(string text) => Read(text, ReadTexts);

    private static string Write(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            write(json);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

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

    private static void WriteEntry(Utf8JsonWriter json, string name, JournalEntry? entry)
    {
        if (entry is not null)
        {
            json.WriteBase64String(name, EventCodec.Encode(entry));
        }
    }

    private static JournalEntry? ReadEntry(JsonElement json, string name) =>
        json.TryGetProperty(name, out var entry) ? EventCodec.DecodeResult(entry.GetBytesFromBase64()) : null;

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
