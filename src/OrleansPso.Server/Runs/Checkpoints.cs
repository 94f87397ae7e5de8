using OrleansPso.Core.Coordination;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Decides when a swarm is saved. A checkpoint waits while the swarm may have to go back to before it.</summary>
internal sealed class Checkpoints(Coordinator coordinator, RecentFailures failures, long position, TimeProvider time)
{
    private const double BytesPerSecond = 2e6;

    private (long Position, long Time, TimeSpan Interval) _last = (position, time.GetTimestamp(), TimeSpan.FromSeconds(1));
    private Checkpoint? _waiting;

    /// <summary>A checkpoint only shortens the replay, so a large swarm saves less often.</summary>
    public Checkpoint? IfDue(long position)
    {
        if (_waiting is null && position > _last.Position && time.GetElapsedTime(_last.Time) > _last.Interval)
        {
            _waiting = Take(position);
        }

        if (_waiting is not { } due || !failures.AreAfter(due.Sequence))
        {
            return null;
        }

        _waiting = null;
        return due;
    }

    public Checkpoint Take(long position)
    {
        var sections = coordinator.Save();
        _last = (position, time.GetTimestamp(), TimeSpan.FromSeconds(Math.Max(1, sections.Sum(section => (long)section.State.Length) / BytesPerSecond)));
        return new Checkpoint(position, sections);
    }
}
