using OrleansPso.Storage.Postgres;

namespace OrleansPso.Cli.Tests;

/// <summary>A copy of a store that an earlier version wrote. A PostgreSQL fixture is a <c>pg_dump --inserts</c> without the silos' rows and the cluster's key.</summary>
internal sealed class StoreFixture(string fixture, TempFolder folder, LocalCluster? cluster) : IAsyncDisposable
{
    public TempFolder Folder => folder;

    public LocalCluster Cluster => cluster!;

    public static async Task<StoreFixture> OpenAsync(string fixture, string database)
    {
        Needs.Unix();
        var cluster = database == "postgres" ? await LocalCluster.StartAsync(silos: 0, slots: 0) : null;
        var store = new StoreFixture(fixture, cluster?.Folder ?? new TempFolder(), cluster);
        if (cluster is null)
        {
            store.Folder.Write(".pso/runs.db", await File.ReadAllBytesAsync(store.PathOf("runs.db")));
            return store;
        }

        await cluster.Postgres.LoadAsync(cluster.Url, await File.ReadAllTextAsync(store.PathOf("cluster.sql")));
        await cluster.Postgres.ExecuteAsync(cluster.Url, $"UPDATE orleanspso.cluster SET certificate = '{ClusterCredentials.CreatePem()}'");
        return store;
    }

    public string PathOf(string file) => Repository.PathOf($"tests/OrleansPso.Cli.Tests/StoredRuns/{fixture}/{file}");

    /// <summary>What <c>pso export</c> gave at the time.</summary>
    public string[] StoredLines(string run) => File.ReadAllLines(PathOf($"{(cluster is null ? "sqlite" : "postgres")}-{run}.jsonl"));

    public Task<PsoOutcome> RunAsync(params string[] arguments) => cluster?.RunAsync(arguments) ?? Pso.RunAsync(folder.Path, arguments);

    public async Task<string[]> ExportAsync(string run) =>
        (await RunAsync("export", run, "--format", "jsonl")).Expect().Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>On a cluster, a killed run goes on by itself once there is a silo.</summary>
    public async Task<PsoOutcome> FinishAsync(string run) => (await RunAsync(cluster is null ? "resume" : "watch", run, "--json")).Expect();

    public Task StartSiloIfNeededAsync() => cluster?.AddSiloAsync(slots: 2) ?? Task.CompletedTask;

    public ValueTask DisposeAsync()
    {
        if (cluster is not null)
        {
            return cluster.DisposeAsync();
        }

        folder.Dispose();
        return default;
    }
}
