using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Cli.Tests;

/// <summary>An older process is played by the signs of life that it leaves in the store.</summary>
public sealed class UpgradeTests
{
    private const string AddActiveSilo = """
        INSERT INTO orleanspso.membership SELECT id, 0 FROM orleanspso.cluster ON CONFLICT DO NOTHING;
        INSERT INTO orleanspso.silos SELECT id, '127.0.0.1', 1, 1, 'old', 'old', 3, 0, NULL, now(), now(), now() FROM orleanspso.cluster
        """;
    public UpgradeTests() => Needs.SlowTests();

    [Fact]
    public async Task A_folder_is_not_upgraded_under_an_older_process()
    {
        await using var store = await StoreFixture.OpenAsync("format-1", "sqlite");
        await using var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={store.Folder.PathOf(".pso/runs.db")};Pooling=False");
        await database.OpenAsync();
        var session = new SqlSession(database, TimeProvider.System, default);
        var id = await session.FindAsync("SELECT id FROM runs WHERE name = 'killed'", row => row.GetString(0));

        // As release 1 holds a run.
        using (File.Open(store.Folder.Write($".pso/locks/{id}.alive", ""), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            Assert.Contains("An older release of OrleansPso is running 'killed'", (await store.RunAsync("list")).Expect(2).Stderr, StringComparison.Ordinal);
            Assert.Equal(1, await session.NumberAsync("PRAGMA user_version"));
        }

        Assert.Contains("interrupted", (await store.RunAsync("list")).Expect().Stdout, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Tables_that_a_pooler_let_release_1_put_in_the_public_schema_are_moved_to_ours()
    {
        await using var store = await StoreFixture.OpenAsync("format-1", "postgres");
        var cluster = store.Cluster;
        await cluster.Postgres.ExecuteAsync(cluster.Url, "DROP SCHEMA public; ALTER SCHEMA orleanspso RENAME TO public; CREATE SCHEMA orleanspso");

        Assert.Equal(store.StoredRows("killed").Length, (await store.ExportAsync("killed")).Length);

        Assert.Equal("0", await cluster.Postgres.ExecuteAsync(cluster.Url, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"));
    }

    [Theory]
    [InlineData("UPDATE orleanspso.silos SET heard = now()")]
    [InlineData("UPDATE orleanspso.runs SET updated = extract(epoch FROM now()) * 1e7")]
    public async Task A_cluster_is_not_upgraded_under_older_silos_but_is_once_they_are_gone(string signOfLife)
    {
        await using var store = await StoreFixture.OpenAsync("format-1", "postgres");
        var cluster = store.Cluster;
        await cluster.Postgres.ExecuteAsync(cluster.Url, AddActiveSilo);

        var refusal = await StartSiloBesideAsync(cluster, signOfLife);

        Assert.Contains("Silos of an older release of OrleansPso are working in", refusal.Expect(2).Stderr, StringComparison.Ordinal);
        Assert.Equal("1", await cluster.Postgres.ExecuteAsync(cluster.Url, "SELECT format_version FROM orleanspso.cluster"));
        await store.AssertExportsAsync("killed");
    }

    [Fact]
    public async Task A_silo_does_not_join_those_of_another_release_with_the_same_format()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        (await cluster.RunAsync("list")).Expect();
        await cluster.Postgres.ExecuteAsync(cluster.Url, $"{AddActiveSilo}; UPDATE orleanspso.cluster SET release = '9.9.9'");

        var refusal = await StartSiloBesideAsync(cluster, "UPDATE orleanspso.silos SET heard = now()");
        Assert.Contains("Silos of release 9.9.9 of OrleansPso are working in", refusal.Expect(1).Stderr, StringComparison.Ordinal);

        await cluster.Postgres.ExecuteAsync(cluster.Url, "DELETE FROM orleanspso.silos");
        await cluster.AddSiloAsync(slots: 1);
        Assert.Equal(ReleaseGuard.ThisRelease, await cluster.Postgres.ExecuteAsync(cluster.Url, "SELECT release FROM orleanspso.cluster"));
    }

    private static async Task<PsoOutcome> StartSiloBesideAsync(LocalCluster cluster, string signOfLife)
    {
        using var silo = cluster.Start("silo", "--silo-port", "0", "--gateway-port", "0");
        await Eventually.True(async () =>
        {
            await cluster.Postgres.ExecuteAsync(cluster.Url, signOfLife);
            await Task.Delay(500);
            return silo.HasExited;
        });
        return await silo.WaitForExitAsync();
    }
}
