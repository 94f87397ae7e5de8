using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>
/// The run locks that this process holds. A run whose lock is free reads as interrupted, so the lock passes without a gap
/// from whoever starts the run to its coordinator, even while an earlier coordinator is still leaving.
/// </summary>
internal sealed class RunLocks(IRunStore store) : IDisposable
{
    private readonly Dictionary<string, Held> _held = [];

    /// <summary>Each success needs its <see cref="Release"/>.</summary>
    /// <returns>False if another process holds the lock.</returns>
    public bool TryHold(string runId, bool asCoordinator)
    {
        lock (_held)
        {
            if (!_held.TryGetValue(runId, out var held))
            {
                if (store.TryLock(runId) is not { } granted)
                {
                    return false;
                }

                _held.Add(runId, held = new Held(granted));
            }

            held.Holders++;
            held.AwaitsCoordinator &= !asCoordinator;
            return true;
        }
    }

    public void Release(string runId, bool keepForCoordinator = false)
    {
        lock (_held)
        {
            if (_held.TryGetValue(runId, out var held))
            {
                held.AwaitsCoordinator |= keepForCoordinator;
                if (--held.Holders == 0 && !held.AwaitsCoordinator)
                {
                    _held.Remove(runId);
                    held.Lock.Dispose();
                }
            }
        }
    }

    public void Dispose()
    {
        lock (_held)
        {
            foreach (var held in _held.Values)
            {
                held.Lock.Dispose();
            }

            _held.Clear();
        }
    }

    private sealed record Held(IDisposable Lock)
    {
        public int Holders { get; set; }

        public bool AwaitsCoordinator { get; set; }
    }
}
