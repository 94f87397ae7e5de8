using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

public sealed class NetworkFolderTests : IDisposable
{
    private static readonly string[] Table =
    [
        "/dev/sda1 / ext4 rw 0 0",
        "auto /home autofs rw 0 0",
        "files:/home /home nfs4 rw,vers=4.2,local_lock=none 0 0",
        "/dev/sdb1 /home/my\\040disk xfs rw 0 0",
        "files:/old /old nfs rw,nolock,local_lock=all 0 0",
        "10.0.0.1@tcp:/a /scratch lustre rw,flock 0 0",
        "10.0.0.1@tcp:/b /scratch2 lustre rw,localflock 0 0",
        "work /gpfs gpfs rw 0 0",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("/homework/.pso", false, false)]
    [InlineData("/home/me/.pso", true, true)]
    [InlineData("/home/my disk/.pso", false, false)]
    [InlineData("/old", true, false)]
    [InlineData("/scratch/.pso", true, true)]
    [InlineData("/scratch2/.pso", true, false)]
    [InlineData("/gpfs/.pso", true, true)]
    public void A_folders_file_system_is_told_from_the_mount_table(string path, bool isNetwork, bool sharesLocks) =>
        Assert.Equal((isNetwork, sharesLocks), (Mount.Find(Table, path).IsNetwork, Mount.Find(Table, path).SharesLocks));

    [Fact]
    public void A_link_is_followed_to_where_the_folder_really_is()
    {
        Needs.Linux();
        Directory.CreateSymbolicLink(_folder.PathOf("link"), "/proc");

        Assert.Equal("proc", Mount.Of(_folder.PathOf("link/sys")).Type);
    }

    [Fact]
    public async Task A_store_that_turns_out_to_be_shared_gives_up_its_write_ahead_log_for_good()
    {
        Assert.True(await UsesLogAsync("before", null));
        Assert.False(await UsesLogAsync("on a node", Mount.Find(Table, "/home")));
        Assert.False(await UsesLogAsync("on the file server", null));

        await using var store = await SqliteRunStore.OpenAsync(_folder.Path);
        Assert.Equal(3, (await store.ListAsync()).Count);

        async Task<bool> UsesLogAsync(string run, Mount? mount)
        {
            await using var opened = await SqliteRunStore.OpenAsync(_folder.Path, mount: mount);
            await opened.CreateRunAsync(run);
            return File.Exists(_folder.PathOf("runs.db-wal"));
        }
    }

    [Fact]
    public async Task Where_locks_stop_at_each_machine_a_second_one_is_turned_away()
    {
        var mount = Mount.Find(Table, "/old");
        SharedFolder.Prepare(_folder.Path, mount, "node7");

        var refusal = await Assert.ThrowsAsync<StoreException>(() => SqliteRunStore.OpenAsync(_folder.Path, mount: mount));

        Assert.Contains("'node7'", refusal.Message, StringComparison.Ordinal);
    }
}
