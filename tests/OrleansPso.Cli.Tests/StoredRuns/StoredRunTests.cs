using OrleansPso.Storage.Postgres;

namespace OrleansPso.Cli.Tests;

/// <summary>
/// Stores that an earlier release wrote, which every later one must open, export and resume. Never write them again.
/// Each holds two runs, with what <c>pso export</c> gave at the time:
/// <c>finished</c> is a guided run over mixed variables with constraints and failures;
/// <c>killed</c> is an async run of a script, ended by SIGKILL past its last checkpoint.
/// The PostgreSQL file is a <c>pg_dump --inserts</c> without the silos' rows and the cluster's key.
/// </summary>
public sealed class StoredRunTests
{
    private const int Total = 150;

    private static readonly string[] Runs = ["finished", "killed"];

    [Fact]
    public async Task Format_1_in_SQLite()
    {
        Needs.Unix();
        using var folder = new TempFolder();
        folder.Write(".pso/runs.db", await File.ReadAllBytesAsync(Fixture("runs.db")));
        Task<PsoOutcome> RunAsync(string[] arguments) => Pso.RunAsync(folder.Path, arguments);

        await AssertExportsAsync("sqlite", RunAsync);
        await AssertGoesOnAsync("sqlite", RunAsync, ["resume", "killed"]);
    }

    [Fact]
    public async Task Format_1_in_PostgreSQL()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        await cluster.Postgres.ExecuteAsync(cluster.Url, await File.ReadAllTextAsync(Fixture("cluster.sql")));
        await cluster.Postgres.ExecuteAsync(cluster.Url, $"UPDATE orleanspso.cluster SET certificate = '{ClusterCredentials.CreatePem()}'");

        await AssertExportsAsync("postgres", cluster.RunAsync);
        await cluster.AddSiloAsync(slots: 2);
        await AssertGoesOnAsync("postgres", cluster.RunAsync, ["watch", "killed"]);
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/OrleansPso.Cli.Tests/StoredRuns/format-1/{name}");

    private static string[] StoredLines(string database, string run) => File.ReadAllLines(Fixture($"{database}-{run}.jsonl"));

    private static async Task<string[]> ExportAsync(Func<string[], Task<PsoOutcome>> pso, string run) =>
        (await pso(["export", run, "--format", "jsonl"])).Expect().Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static async Task AssertExportsAsync(string database, Func<string[], Task<PsoOutcome>> pso)
    {
        foreach (var run in Runs)
        {
            Assert.Equal(StoredLines(database, run), await ExportAsync(pso, run));
        }
    }

    private static async Task AssertGoesOnAsync(string database, Func<string[], Task<PsoOutcome>> pso, string[] finishKilled)
    {
        (await pso(["resume", "finished", "--evaluations", $"{Total}"])).Expect();
        (await pso(finishKilled)).Expect();
        foreach (var run in Runs)
        {
            var lines = await ExportAsync(pso, run);
            Assert.Equal(Total, lines.DistinctBy(line => line[line.IndexOf("\"variables\"", StringComparison.Ordinal)..line.IndexOf("\"status\"", StringComparison.Ordinal)]).Count());
            Assert.Equal(Total, lines.Length);
            Assert.Empty(StoredLines(database, run).Except(lines));
        }
    }
}
