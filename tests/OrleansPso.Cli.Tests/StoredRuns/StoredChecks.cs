using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>Compares what an earlier release printed with what this one prints. A later release may add fields, but may not drop or change one.</summary>
internal static class StoredChecks
{
    /// <summary>Two at a time, since most of the time goes into starting processes.</summary>
    public static Task ForEachAsync(string[] runs, Func<string, Task> check) =>
        Parallel.ForEachAsync(runs, new ParallelOptions { MaxDegreeOfParallelism = 2 }, async (run, _) => await check(run));

    /// <summary>The export has the rows that it had, in their order, and no others.</summary>
    public static async Task AssertExportsAsync(this StoreFixture store, params string[] runs)
    {
        foreach (var run in runs)
        {
            var stored = store.StoredRows(run);
            var rows = await store.ExportAsync(run);

            Assert.Equal((run, stored.Length), (run, rows.Length));
            foreach (var (old, current) in stored.Zip(rows))
            {
                AssertKept(old, current, run);
            }

            // The results of an older run are numbered without gaps, after any that it has imported.
            var trials = rows.Select(TrialOf).Order().ToList();
            Assert.Equal(Enumerable.Range(trials[0], trials.Count), trials);
        }
    }

    /// <summary>The store has just these runs, each with the status, the answer and the export that it had.</summary>
    public static async Task AssertOpensWholeAsync(this StoreFixture store, params string[] runs)
    {
        // The list holds each run's status, and takes one process for all.
        var statuses = (await store.RunAsync("list", "--json")).Expect().Json().EnumerateArray().ToDictionary(status => status.Text("run"));

        Assert.Equal(runs.Order(), statuses.Keys.Order());
        foreach (var run in runs)
        {
            AssertKept(store.StoredStatus(run), statuses[run], run);
        }

        await ForEachAsync(runs, run => store.AssertExportsAsync(run));
    }

    /// <summary>The budget is spent, under distinct numbers, and none of the old rows is lost or changed.</summary>
    public static void AssertGrewTo(int budget, IEnumerable<JsonElement> stored, JsonElement[] rows, string run)
    {
        Assert.Equal((run, budget), (run, rows.Length));
        Assert.Equal((run, budget), (run, rows.DistinctBy(MoveOf).Count()));
        Assert.Equal((run, budget), (run, rows.DistinctBy(TrialOf).Count()));

        var byMove = rows.ToDictionary(MoveOf);
        foreach (var old in stored)
        {
            Assert.True(byMove.TryGetValue(MoveOf(old), out var current), $"Run '{run}' has lost {old}");
            AssertKept(old, current, run);
        }
    }

    /// <summary>A launch also has values for the inactive variables, which a row leaves out.</summary>
    public static bool IsLaunchOf(this JsonElement launch, JsonElement row) => FirstChange(row.At("variables"), launch, "") is null;

    private static int TrialOf(JsonElement row) => row.At("trial").GetInt32();

    private static string MoveOf(JsonElement row) => $"{row.At("iteration")}-{row.At("particle")}";

    private static void AssertKept(JsonElement old, JsonElement current, string run)
    {
        var change = FirstChange(old, current, "$");
        Assert.True(change is null, $"In run '{run}', {change} is lost or changed.\nBefore: {old}\nNow: {current}");
    }

    /// <summary>The path of the first old value that is gone or different, or null.</summary>
    private static string? FirstChange(JsonElement old, JsonElement current, string path)
    {
        if (old.ValueKind != JsonValueKind.Object || current.ValueKind != JsonValueKind.Object)
        {
            return JsonElement.DeepEquals(old, current) ? null : path;
        }

        foreach (var field in old.EnumerateObject())
        {
            var fieldPath = $"{path}.{field.Name}";
            var change = current.TryGetProperty(field.Name, out var value) ? FirstChange(field.Value, value, fieldPath) : fieldPath;
            if (change is not null)
            {
                return change;
            }
        }

        return null;
    }
}
