using System.Text.Json;
using OrleansPso.Server.Runs;

namespace OrleansPso.Cli.Tests;

/// <summary>Stores that an earlier release wrote, which every later one must open, export and resume. Never write them again.</summary>
public sealed class StoredRunTests
{
    private const int Total = 150;

    /// <summary>
    /// <c>finished</c> is a guided run over mixed variables with constraints and failures;
    /// <c>killed</c> is an async classic run of a script, ended by SIGKILL past its last checkpoint.
    /// </summary>
    public StoredRunTests() => Needs.SlowTests();

    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Format_1_exports_as_it_did_and_goes_on(string database)
    {
        await using var store = await StoreFixture.OpenAsync("format-1", database);
        await store.AssertExportsAsync("finished", "killed");
        await store.StartSiloIfNeededAsync();

        (await store.RunAsync("resume", "finished", "--evaluations", $"{Total}")).Expect();
        var killed = await store.FinishAsync("killed");

        Assert.DoesNotContain(Recovery.Diverged, killed.Stderr, StringComparison.Ordinal);
        await AssertIsWholeAsync(store, "finished");
        await AssertIsWholeAsync(store, "killed");
    }

    /// <summary>Each run is named for its swarm, and was ended by SIGKILL past its last checkpoint. <c>unbroken-*</c> is release 1's run without the kill.</summary>
    [Theory]
    [InlineData("sqlite", "guided guided-async adaptive adaptive-neighborhood spso2011 nearest-async")]
    [InlineData("postgres", "guided adaptive")]
    public async Task Killed_runs_of_format_1_are_replayed_to_the_bit_or_under_guided_feed_new_searches(string database, string names)
    {
        await using var store = await StoreFixture.OpenAsync("format-1-killed", database);
        await store.AssertExportsAsync(names.Split(' '));
        await store.StartSiloIfNeededAsync();

        foreach (var run in names.Split(' '))
        {
            var (outcome, isGuided) = (await store.FinishAsync(run), run.StartsWith("guided", StringComparison.Ordinal));

            var lines = await AssertIsWholeAsync(store, run);
            Assert.DoesNotContain(Recovery.Diverged, outcome.Stderr, StringComparison.Ordinal);
            Assert.Equal(isGuided, outcome.Stderr.Contains(Recovery.OlderSearches, StringComparison.Ordinal));
            Assert.Equal(lines.Min(ValueOf), outcome.Json().GetProperty("best").GetProperty("value").GetDouble());
            if (isGuided)
            {
                Assert.InRange(lines.Min(ValueOf), 0, store.StoredRows(run).Min(ValueOf) / 3);
            }
            else if (!run.EndsWith("async", StringComparison.Ordinal))
            {
                Assert.Equal(GatedProblem.HistoryOf(store.UnbrokenRows(run)), GatedProblem.HistoryOf(lines));
            }
        }
    }

    /// <summary>
    /// Each was ended by SIGKILL. <c>fit</c> has residuals and failures, <c>front</c> two goals, and <c>noisy</c> is confirming its answer.
    /// <c>elastic</c> is async, has changed its size, and began with the results of <c>fit</c>.
    /// </summary>
    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Format_2_exports_as_it_did_and_goes_on(string database)
    {
        string[] runs = ["fit", "front", "noisy", "elastic"];
        await using var store = await StoreFixture.OpenAsync("format-2", database);

        await store.AssertExportsAsync(runs);
        await store.StartSiloIfNeededAsync();
        var results = new List<JsonElement>();
        foreach (var run in runs)
        {
            results.Add((await store.FinishAsync(run)).Json());
            StoredChecks.AssertGrewTo(60, store.StoredRows(run), await store.ExportAsync(run), run);
        }

        Assert.Equal(1, results[0].Number("best.variables.x"), 1e-3);
        Assert.InRange(results[1].Number("front.size"), 10, 60);
        Assert.InRange(results[2].Number("best.estimate.count"), 2, 30);
        Assert.InRange(results[3].Number("imported"), 10, 60);
    }

    private static double ValueOf(JsonElement line) => line.Number("value");

    /// <summary>The budget is spent, on distinct points under distinct numbers, and all that was stored is still there.</summary>
    private static async Task<JsonElement[]> AssertIsWholeAsync(StoreFixture store, string run)
    {
        var lines = await store.ExportAsync(run);
        StoredChecks.AssertGrewTo(Total, store.StoredRows(run), lines, run);
        Assert.Equal(Total, lines.DistinctBy(line => line.Text("variables")).Count());
        return lines;
    }
}
