using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>Reads the totals of formats 1 and 2, by giving their JSON the members of today's.</summary>
internal static class OlderProgress
{
    private const string MissingInFormat1 = """
        {
            "retracted": 0, "imported": 0, "retryUpTo": 0, "doubted": [], "disproved": [], "outage": null, "hasHadOutage": false,
            "origin": null, "retractedBeforeBest": 0, "particles": 0, "neighborhoods": [], "delays": []
        }
        """;

    /// <summary>Null if they are damaged. Call it once the journal is copied.</summary>
    public static async Task<RunProgress?> ReadAsync(OlderRun run)
    {
        var text = await run.Session.FindAsync("SELECT progress FROM runs WHERE number = @1", row => row.GetString(0), run.Number);
        try
        {
            var json = JsonNode.Parse(text!) as JsonObject ?? throw new JsonException();
            AddMissingMembers(json);
            var best = await TakeResultAsync(run, json, "best");
            var lastFailure = await TakeResultAsync(run, json, "lastFailure");
            return StoredJson.ToProgress(json.ToJsonString()).Progress with { Best = best, LastFailure = lastFailure };
        }
        catch (Exception error) when (error is JsonException or InvalidDataException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    public static Task<int> WriteAsync(OlderRun run, RunProgress progress) =>
        run.Session.ExecuteAsync("UPDATE runs SET progress = @2 WHERE number = @1", run.Number, StoredJson.FromProgress(progress));

    private static void AddMissingMembers(JsonObject json)
    {
        foreach (var (name, value) in JsonNode.Parse(MissingInFormat1)!.AsObject())
        {
            json.TryAdd(name, value?.DeepClone());
        }

        json.TryAdd("events", json["evaluations"]?.DeepClone());
        json["estimates"] = json["estimate"] is { } estimate ? new JsonArray(estimate.DeepClone()) : [];
        json["front"]?["means"] = new JsonArray();
    }

    /// <summary>A large result is only in the journal. One in the JSON may be a mean, so it takes no more than its number from there.</summary>
    private static async Task<JournalEntry?> TakeResultAsync(OlderRun run, JsonObject json, string name)
    {
        if (json[name + "At"] is { } position)
        {
            return await run.Session.ResultAtAsync(run.Id, (long)position);
        }

        if (!json.Remove(name, out var blob) || JournalEntry.In(OlderEvents.Decode(Convert.FromBase64String((string)blob!))) is not { } inline)
        {
            return null;
        }

        var trial = await run.Session.NumberAsync("SELECT trial FROM journal WHERE run = @1 AND sequence = @2", run.Number, inline.Sequence);
        return inline with { Id = inline.Id with { Number = trial ?? 0 } };
    }
}
