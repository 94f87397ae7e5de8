using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Scheduling;

/// <summary>Decides how many particles a swarm should have for the slots that it can use.</summary>
internal sealed class SwarmSizer(Problem problem, TimeProvider time)
{
    // One spare particle for so many slots has a point ready for a slot that comes free while the swarm is stepping.
    private const int SlotsPerSpare = 8;

    // A run's share wavers as other runs pass from one iteration to the next.
    private static readonly TimeSpan ShrinkDelay = TimeSpan.FromSeconds(3);

    // Since when the swarm has been too large, and the most that it has needed since.
    private (long Since, int Needed)? _surplus;
    private bool _hasSeenSlots;

    /// <param name="size">The swarm's size now; 0 before it has had one.</param>
    /// <param name="slots">All that are usable.</param>
    /// <param name="share">Those that the run can count on beside other runs.</param>
    public int SizeFor(int size, int slots, int share)
    {
        var setup = problem.Setup;
        if (slots == 0 || !problem.FollowsSlots)
        {
            return size;
        }

        if (problem.IsSizedAtStart)
        {
            // A multiple of the slots leaves none idle in a synchronous iteration.
            return size > 0 ? size : setup.SizeFor((setup.Particles + slots - 1L) / slots * slots);
        }

        var (needed, isFirst) = (setup.SizeFor(share + ((share + SlotsPerSpare - 1L) / SlotsPerSpare)), !_hasSeenSlots);
        _hasSeenSlots = true;
        if (needed >= size || isFirst)
        {
            _surplus = null;
            return needed;
        }

        var surplus = (Since: _surplus?.Since ?? time.GetTimestamp(), Needed: Math.Max(needed, _surplus?.Needed ?? 0));
        var hasLasted = time.GetElapsedTime(surplus.Since) >= ShrinkDelay;
        _surplus = hasLasted ? null : surplus;
        return hasLasted ? surplus.Needed : size;
    }
}
