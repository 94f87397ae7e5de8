using System.Diagnostics;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

public sealed class LockFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_running_run_reads_as_interrupted_once_its_lock_is_free()
    {
        await using var store = await SqliteRunStore.OpenAsync(_folder.Path);
        var run = await store.CreateAsync(new RunRecord { Name = "run", Unattended = true }, Samples.Problem);

        using (var held = store.TryLock(run.Id))
        {
            Assert.NotNull(held);
            Assert.Null(store.TryLock(run.Id));
            Assert.Equal(RunStatus.Running, (await store.FindAsync("run"))!.Status);
        }

        Assert.Equal(RunStatus.Interrupted, (await store.FindAsync("run"))!.Status);
        Assert.Equal(RunStatus.Interrupted, (await store.ListAsync())[0].Status);
        Assert.Equal([run.Id], await store.ListUnattendedRunningAsync());
        Assert.Equal(RunStatus.Running, (await store.ClaimAsync(run.Id))!.Status);
    }

    [Fact]
    public async Task Looking_at_a_lock_never_keeps_anyone_from_taking_it()
    {
        var locks = new LockFiles(_folder.Path);
        using var done = new CancellationTokenSource();
        var looks = 0;
        var looking = Task.Factory.StartNew(
            () =>
            {
                for (; !done.IsCancellationRequested; Interlocked.Increment(ref looks))
                {
                    locks.IsHeld("run");
                }
            },
            TaskCreationOptions.LongRunning);

        var refusals = 0;
        for (var tries = 0; tries < 300 || (Volatile.Read(ref looks) < 300 && !looking.IsCompleted); tries++)
        {
            using var held = locks.TryLock("run");
            refusals += held is null ? 1 : 0;
        }

        await done.CancelAsync();
        await looking;
        Assert.Equal(0, refusals);
    }

    [Fact]
    public void A_child_process_does_not_inherit_a_lock()
    {
        Needs.Linux();
        using var held = new LockFiles(_folder.Path).TryLock("run");

        using var child = Process.Start(new ProcessStartInfo("ls", ["-l", "/proc/self/fd"]) { RedirectStandardOutput = true })!;
        var openFiles = child.StandardOutput.ReadToEnd();

        Assert.Contains("pipe:", openFiles, StringComparison.Ordinal);
        Assert.DoesNotContain(_folder.Path, openFiles, StringComparison.Ordinal);
    }
}
