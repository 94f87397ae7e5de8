using System.Text;
using Microsoft.Data.Sqlite;
using OrleansPso.Storage.Sql;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

/// <summary>What the upgrade leaves in the tables. That the runs then go on is tested through pso itself.</summary>
public sealed class StoreUpgradeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-2-finished")]
    public async Task An_upgraded_store_has_the_tables_of_a_new_one(string fixture)
    {
        await (await SqliteRunStore.OpenAsync(CopyOf(fixture))).DisposeAsync();
        await (await SqliteRunStore.OpenAsync(_folder.PathOf("new"))).DisposeAsync();

        Assert.Equal(await SchemaOfAsync(_folder.PathOf("new")), await SchemaOfAsync(_folder.PathOf(fixture)));
    }

    [Theory]
    [InlineData("format-1-killed")]
    [InlineData("format-2-finished")]
    [InlineData("format-2-killed")]
    public async Task The_results_that_count_are_numbered_in_the_order_of_the_journal(string fixture)
    {
        await using var store = await SqliteRunStore.OpenAsync(CopyOf(fixture));

        foreach (var run in await store.ListAsync())
        {
            var count = (int)(run.Progress.Imported + run.Progress.Evaluations);
            var numbers = Enumerable.Range(1, count).Select(number => (long)number).ToList();
            var results = await store.FindTrialsAsync(run.Id, numbers);

            Assert.Equal(numbers, results.Select(result => result.Trial));
            Assert.Equal(count, await store.ReadLastTrialAsync(run.Id));
            Assert.Equal(run.Progress.Best!.Point, results[(int)run.Progress.Best.Trial - 1].Point);
        }
    }

    [Fact]
    public async Task A_damaged_result_or_checkpoint_spoils_only_its_own_run()
    {
        var directory = CopyOf("format-1");
        await ExecuteAsync(directory, """
            UPDATE journal SET entry = x'05' WHERE run = (SELECT number FROM runs WHERE name = 'killed');
            UPDATE checkpoints SET state = x'05' WHERE run = (SELECT number FROM runs WHERE name = 'killed');
            """);

        await using var store = await SqliteRunStore.OpenAsync(directory);

        var runs = (await store.ListAsync()).ToDictionary(run => run.Name);
        Assert.Equal(runs["finished"].Progress.Evaluations, (await store.SequencesAsync(runs["finished"])).Count);
        Assert.Contains("damaged", (await Assert.ThrowsAsync<StoreException>(() => store.SequencesAsync(runs["killed"]))).Message);
    }

    [Fact]
    public async Task An_upgrade_that_fails_half_way_changes_nothing()
    {
        var directory = CopyOf("format-2-finished");
        await ExecuteAsync(directory, "CREATE TRIGGER no_room BEFORE UPDATE ON runs WHEN new.number > 3 BEGIN SELECT raise(ABORT, 'no room'); END");
        var before = await SchemaOfAsync(directory);

        await Assert.ThrowsAsync<StoreException>(() => SqliteRunStore.OpenAsync(directory));

        Assert.Equal(before, await SchemaOfAsync(directory));
        await ExecuteAsync(directory, "DROP TRIGGER no_room");
        await using var store = await SqliteRunStore.OpenAsync(directory);
        foreach (var run in await store.ListAsync())
        {
            Assert.Equal(run.Progress.Evaluations, (await store.SequencesAsync(run)).Count);
        }
    }

    [Fact]
    public async Task An_equality_that_format_1_stored_as_one_excess_gets_both()
    {
        const string Problem = "variables.x = { min = 0, max = 2 }\nobjective.command = ['model']\nconstraints.c = { expression = 'gain == 2', tolerance = 0.25 }";

        // Position, batch, iteration, particle, x = 1, ok, value 1, violation 0.75, the one excess, the outputs, and nothing else.
        var result = "01010100" + "01000000000000F03F" + "00" + "000000000000F03F" + "000000000000E83F" + "0101000000000000E83F"
            + "010A" + Convert.ToHexString("""{"gain":1}"""u8) + "0000" + "00" + new string('0', 32);
        var directory = CopyOf("format-1");
        await ExecuteAsync(directory, $"""
            UPDATE problems SET content = x'{Convert.ToHexString(Encoding.UTF8.GetBytes(Problem))}', overrides = '[]';
            UPDATE journal SET entry = x'{result}' WHERE sequence = 1;
            DELETE FROM journal WHERE sequence > 1;
            """);

        await using var store = await SqliteRunStore.OpenAsync(directory);

        var stored = Assert.Single(await store.FindTrialsAsync((await store.FindAsync("finished"))!.Id, [1]));
        Assert.Equal([-1.25, 0.75], stored.Evaluation.Constraints!);
    }

    private static async Task<T> UseAsync<T>(string directory, Func<SqlSession, Task<T>> work)
    {
        await using var database = new SqliteConnection($"Data Source={Path.Combine(directory, "runs.db")};Pooling=False");
        await database.OpenAsync();
        return await work(new SqlSession(database, TimeProvider.System, default));
    }

    private static Task<int> ExecuteAsync(string directory, string sql) => UseAsync(directory, session => session.ExecuteAsync(sql));

    private static Task<IReadOnlyList<string>> SchemaOfAsync(string directory) => UseAsync(
        directory,
        session => session.QueryAsync("SELECT coalesce(sql, tbl_name) FROM sqlite_schema ORDER BY tbl_name, sql", row => row.GetString(0)));

    private string CopyOf(string fixture)
    {
        _folder.Write($"{fixture}/runs.db", File.ReadAllBytes(Repository.PathOf($"tests/OrleansPso.Cli.Tests/StoredRuns/{fixture}/runs.db")));
        return _folder.PathOf(fixture);
    }
}
