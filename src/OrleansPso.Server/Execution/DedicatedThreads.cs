namespace OrleansPso.Server.Execution;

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

    public void Run(Action work)
    {
        lock (_work)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (_idle > _work.Count)
            {
                _work.Enqueue(work);
                Monitor.Pulse(_work);
                return;
            }
        }

        new Thread(() => Serve(work)) { IsBackground = true, Name = "pso work" }.UnsafeStart();
    }

    public Task RunAsync(Action work)
    {
        var task = new Task(work, TaskCreationOptions.RunContinuationsAsynchronously);
        Run(() => task.RunSynchronously(TaskScheduler.Default));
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

    private void Serve(Action? work)
    {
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
