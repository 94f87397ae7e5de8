using System.Text.Json;

namespace OrleansPso.Cli.Tests;

/// <summary>Runs of every kind that release 2 wrote, with a budget of 45 each. Never write them again.</summary>
public sealed class Format2RunTests
{
    private const int Budget = 45;
    private const int LargerBudget = 60;

    private static readonly string[] InBothStores =
    [
        "plain",    // guided, in sync mode
        "classic",
        "async",    // guided
        "noisy",
        "front",    // one goal to minimize and one to maximize
        "fit",      // a command's residuals
        "imported", // began with the results of "plain"
        "mixed",    // guided, with choices, `when`, constraints over variables and outputs, and points that fail
        "cached",   // the same problem under classic, which proposes known points again
        "outage",   // as "classic", with failures that were taken back. The killed one was still paused
    ];

    private static readonly string[] Finished =
    [
        .. InBothStores,
        "formula", // a formula's residuals over a data file, which the journal leaves out
        "retried", // as "mixed", after --retry-failed mended some of its failures
    ];

    /// <summary>Each was ended by SIGKILL with evaluations in flight. All but "outage" and "retrying" have results past their checkpoints.</summary>
    private static readonly string[] Killed =
    [
        .. InBothStores,
        "adaptive",
        "confirming", // noisy, and drawing its winner again
        "doubted",    // as "classic", with three failures that may yet be taken back
        "retrying",   // --retry-failed had mended two of its five failures
    ];

    public Format2RunTests() => Needs.SlowTests();

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Finished_runs_open_whole_and_go_on_with_a_larger_budget(string database)
    {
        await using var store = await StoreFixture.OpenAsync("format-2-finished", database);
        await store.AssertOpensWholeAsync(Finished);
        await store.StartSiloIfNeededAsync();

        await StoredChecks.ForEachAsync(Finished, async run =>
        {
            var result = (await store.RunAsync("resume", run, "--evaluations", $"{LargerBudget}", "--json")).Expect().Json();
            var rows = await store.ExportAsync(run);

            AssertWentOn(store, run, LargerBudget, result, rows);
            if (run is "classic" or "outage")
            {
                Assert.Equal(store.UnbrokenRows("classic").History(), rows.History());
            }
        });
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Killed_runs_open_whole_and_spend_the_rest_of_their_budget(string database)
    {
        await using var store = await StoreFixture.OpenAsync("format-2-killed", database);
        await store.AssertOpensWholeAsync(Killed);
        await store.StartSiloIfNeededAsync();

        await StoredChecks.ForEachAsync(Killed, async run =>
        {
            var result = (await store.FinishAsync(run)).Json();
            var rows = await store.ExportAsync(run);

            AssertWentOn(store, run, Budget, result, rows);
            switch (run)
            {
                case "classic" or "adaptive" or "cached":
                    Assert.Equal(store.UnbrokenRows(run).History(), rows.History());
                    break;
                case "outage":
                    Assert.Equal(store.UnbrokenRows("classic").History(), rows.History());
                    break;
                case "retrying":
                    Assert.Equal(0, result.Number("failed"));
                    Assert.Equal(store.StoredRows(run).Select(PointOf), rows.Select(PointOf));
                    break;
                case "confirming":
                    // The draws from before the kill still count toward the answer.
                    var before = store.StoredStatus(run);
                    Assert.Equal(before.Text("best.variables.x"), result.Text("best.variables.x"));
                    Assert.Equal(before.Number("best.estimate.count") + Budget - before.Number("evaluations"), result.Number("best.estimate.count"));
                    break;
            }
        });
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Failures_that_were_in_doubt_are_taken_back_if_the_model_is_still_broken(string database)
    {
        await using var store = await StoreFixture.OpenAsync("format-2-killed", database);
        store.Folder.Write("doubted.hook", "echo 'no licence' >&2; exit 1");
        await store.StartSiloIfNeededAsync();

        using var pso = store.StartFinishing("doubted");
        await pso.WaitForLineAsync("paused by an outage");
        store.Folder.Write("doubted.hook", "");
        var result = (await pso.WaitForExitAsync()).Expect().Json();

        var rows = await store.ExportAsync("doubted");
        StoredChecks.AssertGrewTo(Budget, store.StoredRows("doubted").Where(IsOk), rows, "doubted");
        Assert.Equal(0, result.Number("failed"));
        Assert.Equal(store.UnbrokenRows("classic").History(), rows.History());
    }

    private static void AssertWentOn(StoreFixture store, string run, int budget, JsonElement result, JsonElement[] rows)
    {
        // A failure that is tried again gives way to its new result.
        var kept = store.StoredRows(run).Where(row => run != "retrying" || IsOk(row)).ToList();
        var imported = run == "imported" ? store.StoredRows("plain") : [];

        StoredChecks.AssertGrewTo(budget, kept, rows, run);
        Assert.Equal(("finished", budget), result.Standing());
        Assert.Equal(rows.Count(row => !IsOk(row)), result.Number("failed"));

        if (run is "noisy" or "confirming")
        {
            // These repeat points on purpose, so only the number of launches can tell.
            Assert.Equal(budget - kept.Count, store.Launches(run).Length);
            Assert.InRange(result.Number("best.estimate.count"), 2, budget);
            return;
        }

        JsonElement[] known = [.. imported, .. rows];
        Assert.Equal((run, known.Length), (run, known.DistinctBy(PointOf).Count()));
        if (run != "formula")
        {
            AssertOnlyNewPointsWereLaunched(store, run, [.. imported, .. kept], known);
        }

        if (run == "front")
        {
            Assert.Equal(rows.Count(row => !rows.Any(other => Dominates(other, row))), result.Number("front.size"));
        }
        else
        {
            Assert.Equal(known.Where(row => row.At("feasible").GetBoolean()).Min(row => row.Number("value")), result.Number("best.value"));
        }
    }

    private static void AssertOnlyNewPointsWereLaunched(StoreFixture store, string run, JsonElement[] old, JsonElement[] all)
    {
        var launches = store.Launches(run);
        var oldPoints = old.Select(PointOf).ToHashSet();
        var oldBest = store.StoredStatus(run).At("best");
        var mayProbe = run == "outage" || !all.All(IsOk);

        foreach (var row in all)
        {
            // After a resume, the best point is the probe that tells a bad point from a bad machine.
            if (mayProbe && PointOf(row) == PointOf(oldBest))
            {
                continue;
            }

            var isNew = !oldPoints.Contains(PointOf(row));
            var wasLaunched = launches.Any(launch => launch.IsLaunchOf(row));
            Assert.True(isNew == wasLaunched, $"Run '{run}' {(isNew ? "never evaluated the new" : "evaluated again the stored")} point {PointOf(row)}");
        }
    }

    private static bool Dominates(JsonElement one, JsonElement other)
    {
        var nearer = other.Number("outputs.near") - one.Number("outputs.near");
        var farther = one.Number("outputs.far") - other.Number("outputs.far");
        return nearer >= 0 && farther >= 0 && nearer + farther > 0;
    }

    private static bool IsOk(JsonElement row) => row.Text("status") == "ok";

    private static string PointOf(JsonElement row) => JsonSerializer.Serialize(row.At("variables"));
}
