using System.Collections.Concurrent;

namespace OrleansPso.Server.Execution;

/// <summary>
/// Threads for evaluations and models, which take long enough to starve the shared pool, and with it the silo's answers to probes.
/// Work never waits for a thread: one starts whenever all are busy.
/// </summary>
internal sealed class DedicatedThreads : IDisposable
{
    private readonly BlockingCollection<Action> _work = [];
    private int _idle;

    public void Run(Action work)
    {
        if (Interlocked.Decrement(ref _idle) < 0)
        {
            Interlocked.Increment(ref _idle);
            new Thread(Serve) { IsBackground = true, Name = "pso work" }.UnsafeStart();
        }

        _work.Add(work);
    }

    public Task RunAsync(Action work)
    {
        var task = new Task(work, TaskCreationOptions.RunContinuationsAsynchronously);
        Run(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    public void Dispose() => _work.CompleteAdding();

    private void Serve()
    {
        foreach (var work in _work.GetConsumingEnumerable())
        {
            work();
            Interlocked.Increment(ref _idle);
        }
    }
}
