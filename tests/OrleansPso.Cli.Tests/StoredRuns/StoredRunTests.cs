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
    [Theory]
    [InlineData("sqlite")]
    [InlineData("postgres")]
    public async Task Format_1_exports_as_it_did_and_goes_on(string database)
    {
        await using var store = await Format1Store.OpenAsync("format-1", database);
        await AssertExportsAsync(store, ["finished", "killed"]);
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
        await using var store = await Format1Store.OpenAsync("format-1-killed", database);
        await AssertExportsAsync(store, names.Split(' '));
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
                Assert.InRange(lines.Min(ValueOf), 0, store.StoredLines(run).Min(ValueOf) / 3);
            }
            else if (!run.EndsWith("async", StringComparison.Ordinal))
            {
                Assert.Equal(HistoryOf(await File.ReadAllLinesAsync(store.PathOf($"unbroken-{run}.jsonl"))), HistoryOf(lines));
            }
        }
    }

    private static double ValueOf(string line) => JsonElement.Parse(line).GetProperty("value").GetDouble();

    private static List<string> HistoryOf(string[] lines) => GatedProblem.HistoryOf(lines.Select(line => JsonElement.Parse(line)));

    private static async Task AssertExportsAsync(Format1Store store, string[] runs)
    {
        foreach (var run in runs)
        {
            Assert.Equal(store.StoredLines(run), await store.ExportAsync(run));
        }
    }

    /// <summary>The budget is spent, on distinct points under distinct numbers, and all that was stored is still there.</summary>
    private static async Task<string[]> AssertIsWholeAsync(Format1Store store, string run)
    {
        var lines = await store.ExportAsync(run);
        Assert.Equal(Total, lines.Length);
        Assert.Equal(Total, lines.DistinctBy(line => JsonElement.Parse(line).GetProperty("variables").GetRawText()).Count());
        Assert.Equal(Total, lines.DistinctBy(line => line[..line.IndexOf("\"variables\"", StringComparison.Ordinal)]).Count());
        Assert.Empty(store.StoredLines(run).Except(lines));
        return lines;
    }
}
