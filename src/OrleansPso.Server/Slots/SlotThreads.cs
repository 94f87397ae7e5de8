using System.Collections.Concurrent;

namespace OrleansPso.Server.Slots;

/// <summary>Threads of their own for evaluations, so that none blocks a grain or the shared pool. Each starts when it is first needed.</summary>
internal sealed class SlotThreads : IDisposable
{
    private readonly BlockingCollection<Action> _work = [];
    private int _threads;

    /// <summary>Runs the work at once, given how many slots are busy with it included. One caller at a time.</summary>
    public void Run(Action work, int busySlots)
    {
        if (_threads < busySlots)
        {
            new Thread(Serve) { IsBackground = true, Name = $"Slot {++_threads}" }.UnsafeStart();
        }

        _work.Add(work);
    }

    public void Dispose() => _work.CompleteAdding();

    private void Serve()
    {
        foreach (var work in _work.GetConsumingEnumerable())
        {
            work();
        }
    }
}
