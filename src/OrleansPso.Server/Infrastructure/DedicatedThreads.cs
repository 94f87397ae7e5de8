namespace OrleansPso.Server.Infrastructure;

/// <summary>
/// Threads for evaluations and models, which take long enough to starve the shared pool, and with it the silo's answers to probes.
/// Work never waits for a thread: one starts whenever all are busy.
/// </summary>
internal sealed class DedicatedThreads : IDisposable
{
    // Not a BlockingCollection, which spins before it sleeps, and so takes the processor from the objectives.
    private readonly Queue<Action> _work = [];
    private int _idle;
    private bool _isDisposed;

    public void Run(IReadOnlyList<Action> work)
    {
        int queued;
        lock (_work)
        {
            ObjectDisposedException.ThrowIf(_isDisposed && work.Count > 0, this);
            for (queued = 0; queued < work.Count && _idle > _work.Count; queued++)
            {
                _work.Enqueue(work[queued]);
            }
        }

        // New threads wait until all are there. Starting hundreds takes seconds once the first objectives fill the cores.
        var started = queued < work.Count ? new TaskCompletionSource() : null;
        try
        {
            foreach (var first in work.Skip(queued))
            {
                new Thread(() => Serve(first, started!.Task)) { IsBackground = true, Name = "pso work" }.UnsafeStart();
            }
        }
        finally
        {
            started?.SetResult();
            Wake(queued);
        }
    }

    public Task RunAsync(Action work)
    {
        var task = new Task(work, TaskCreationOptions.RunContinuationsAsynchronously);
        Run([() => task.RunSynchronously(TaskScheduler.Default)]);
        return task;
    }

    public void Dispose()
    {
        lock (_work)
        {
            _isDisposed = true;
            Monitor.PulseAll(_work);
        }
    }

    private void Wake(int threads)
    {
        lock (_work)
        {
            for (var i = 0; i < threads; i++)
            {
                Monitor.Pulse(_work);
            }
        }
    }

    private void Serve(Action? work, Task started)
    {
        started.Wait();
        while (work is not null)
        {
            work();
            lock (_work)
            {
                _idle++;
                while (!_work.TryDequeue(out work) && !_isDisposed)
                {
                    Monitor.Wait(_work);
                }

                _idle--;
            }
        }
    }
}
