using Microsoft.Data.Sqlite;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

public sealed class SqliteRunStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string StoreFolder => _folder.PathOf("store");

    private string Database => Path.Combine(StoreFolder, SqliteDatabase.FileName);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Many_can_create_one_store_together()
    {
        Assert.False(SqliteRunStore.Exists(StoreFolder));

        await Task.WhenAll(Enumerable.Range(0, 8).Select(async i =>
        {
            await using var store = await SqliteRunStore.OpenAsync(StoreFolder);
            await store.CreateRunAsync($"run{i}");
        }));

        Assert.True(SqliteRunStore.Exists(StoreFolder));
        Assert.Equal(8L, Execute("SELECT count(*) FROM runs"));
        Assert.Equal("wal", Execute("PRAGMA journal_mode"));
    }

    [Fact]
    public async Task A_new_store_is_private_to_its_user()
    {
        Needs.Unix();
        await using var store = await SqliteRunStore.OpenAsync(StoreFolder);
        await store.CreateRunAsync();

        const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        Assert.All([StoreFolder, Database, Database + "-wal"], path => Assert.Equal(UnixFileMode.None, new FileInfo(path).UnixFileMode & ~Owner));
    }

    [Fact]
    public async Task A_reader_in_the_middle_of_a_query_does_not_hold_up_a_commit()
    {
        await using var store = await SqliteRunStore.OpenAsync(StoreFolder);
        var run = await store.CreateRunAsync();
        using var reader = Connect();
        using var query = new SqliteCommand("SELECT * FROM runs", reader);
        using var rows = query.ExecuteReader();
        Assert.True(rows.Read());

        await store.CommitAsync(run.Id, 0, Samples.Commit(1, 2));

        Assert.Equal([1L, 2], await store.SequencesAsync(run));
    }

    [Fact]
    public async Task A_commit_that_fails_half_way_leaves_nothing_and_can_be_tried_again()
    {
        await using var store = await SqliteRunStore.OpenAsync(StoreFolder);
        var run = await store.CreateRunAsync();
        Execute("CREATE TRIGGER trip BEFORE INSERT ON journal WHEN new.sequence = 3 BEGIN SELECT raise(FAIL, 'tripped'); END");

        await Assert.ThrowsAsync<StoreException>(() => store.CommitAsync(run.Id, 0, Samples.Commit(1, 4)));

        Assert.Empty(await store.SequencesAsync(run));
        Assert.Equal(0, (await store.GetAsync(run.Id))!.Progress.Evaluations);
        Execute("DROP TRIGGER trip");
        await store.CommitAsync(run.Id, 0, Samples.Commit(1, 4));
        Assert.Equal([1L, 2, 3, 4], await store.SequencesAsync(run));
    }

    [Fact]
    public async Task A_newer_format_is_refused_untouched()
    {
        await (await SqliteRunStore.OpenAsync(StoreFolder)).DisposeAsync();
        Execute("PRAGMA user_version = 4");

        await AssertRefusedUntouchedAsync("format version 4, which is newer than version 3");
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_refused_untouched()
    {
        _folder.Write(Database, new string('x', 5000));

        await AssertRefusedUntouchedAsync("damaged or is not a run store");
    }

    [Fact]
    public async Task Another_programs_database_is_refused_untouched()
    {
        Directory.CreateDirectory(StoreFolder);
        Execute("CREATE TABLE recipes (name TEXT)");

        await AssertRefusedUntouchedAsync("damaged or is not a run store");
    }

    [Fact]
    public async Task A_file_in_place_of_the_folder_is_named()
    {
        _folder.Write(StoreFolder, "");

        var error = await Assert.ThrowsAsync<StoreException>(() => SqliteRunStore.OpenAsync(StoreFolder));

        Assert.StartsWith($"Can't use the store {StoreFolder}: ", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("UPDATE journal SET entry = substr(entry, 1, 9)")]
    [InlineData("UPDATE runs SET progress = '{}'")]
    [InlineData("UPDATE runs SET status = 'paused'")]
    public async Task A_damaged_row_is_reported_as_such(string damage)
    {
        await using var store = await SqliteRunStore.OpenAsync(StoreFolder);
        var run = await store.CreateRunAsync();
        await store.CommitAsync(run.Id, 0, Samples.Commit(1, 1));
        Execute(damage);

        var error = await Assert.ThrowsAsync<StoreException>(() => Task.WhenAll(store.GetAsync(run.Id), store.SequencesAsync(run)));

        Assert.Contains("it is damaged", error.Message, StringComparison.Ordinal);
        Assert.False(error.IsTransient);
    }

    private async Task AssertRefusedUntouchedAsync(string cause)
    {
        var before = File.ReadAllBytes(Database);

        var error = await Assert.ThrowsAsync<StoreException>(() => SqliteRunStore.OpenAsync(StoreFolder));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(Database));
    }

    private SqliteConnection Connect()
    {
        var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        return connection;
    }

    private object? Execute(string sql)
    {
        using var connection = Connect();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
