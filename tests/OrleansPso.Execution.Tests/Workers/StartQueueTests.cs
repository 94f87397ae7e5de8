using OrleansPso.Execution.Processes;
using OrleansPso.Execution.Workers;

namespace OrleansPso.Execution.Tests;

public sealed class StartQueueTests : IDisposable
{
    private const string Computes = "while [ ! -e \"$0\" ]; do :; done";

    private readonly TempFolder _folder;

    public StartQueueTests()
    {
        Needs.Linux();
        _folder = new();
    }

    [Fact]
    public async Task The_next_worker_starts_once_the_last_has_stopped_computing()
    {
        using var queue = new StartQueue(atOnce: 1, TimeSpan.FromHours(1));
        var (first, second) = (new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));

        var loading = StartAsync(queue, Computes, first);
        await first.Task;
        var waiting = StartAsync(queue, "true", second);

        await Assert.ThrowsAsync<TimeoutException>(() => second.Task.WaitAsync(TimeSpan.FromMilliseconds(300)));
        _folder.Write("loaded", "");
        Assert.Equal(["7", "7"], await Task.WhenAll(loading, waiting));
    }

    [Fact]
    public void A_worker_that_never_stops_computing_gives_up_its_turn()
    {
        using var queue = new StartQueue(atOnce: 1, TimeSpan.FromMilliseconds(50));

        using var endless = queue.Start(() => Start(Computes), default);
        using var next = queue.Start(() => Start("true"), default);

        Assert.Equal("7", next.Ask("7\n"u8.ToArray(), new Deadline(null)));
    }

    [Fact]
    public async Task A_cancel_ends_the_worker_that_is_loading_and_frees_its_turn()
    {
        using var queue = new StartQueue(atOnce: 1, TimeSpan.FromHours(1));
        using var cancel = new CancellationTokenSource();
        Worker? loading = null;

        Assert.Throws<OperationCanceledException>(() => queue.Start(StartAndCancel, cancel.Token));

        Assert.False(loading!.CatchUp());
        Assert.Equal("7", await StartAsync(queue, "true", new()));

        Worker StartAndCancel()
        {
            cancel.Cancel();
            return loading = Start(Computes);
        }
    }

    public void Dispose() => _folder.Dispose();

    private Task<string> StartAsync(StartQueue queue, string load, TaskCompletionSource hasTurn) => Task.Factory.StartNew(
        () =>
        {
            using var worker = queue.Start(
                () =>
                {
                    hasTurn.SetResult();
                    return Start(load);
                },
                default);
            return worker.Ask("7\n"u8.ToArray(), new Deadline(null));
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private Worker Start(string load)
    {
        var directory = Directory.CreateDirectory(_folder.PathOf($"{Guid.NewGuid()}")).FullName;
        return new(new Invocation(["sh", "-c", $"{load}; read x; echo $x", _folder.PathOf("loaded")], directory, []), answerMarker: null, allowsSeries: false);
    }
}
