using OrleansPso.Storage;

namespace OrleansPso.Client;

/// <summary>
/// The run locks that this process holds. Whoever starts a run takes its lock before the run is stored as running,
/// so that no other process sees it as interrupted; the coordinator gives it back.
/// </summary>
internal sealed class RunLocks(IRunStore store) : IDisposable
{
    private readonly Dictionary<string, IDisposable> _held = [];

    /// <returns>False if another process holds it.</returns>
    public bool TryHold(string runId)
    {
        lock (_held)
        {
            if (!_held.ContainsKey(runId) && store.TryLock(runId) is { } granted)
            {
                _held.Add(runId, granted);
            }

            return _held.ContainsKey(runId);
        }
    }

    public void Release(string runId)
    {
        lock (_held)
        {
            if (_held.Remove(runId, out var held))
            {
                held.Dispose();
            }
        }
    }

    public void Dispose()
    {
        lock (_held)
        {
            foreach (var held in _held.Values)
            {
                held.Dispose();
            }

            _held.Clear();
        }
    }
}
