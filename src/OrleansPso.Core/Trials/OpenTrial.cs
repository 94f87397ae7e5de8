using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Trials;

/// <summary>
/// A row of the <see cref="TrialTable"/>. In process a particle's row serves its next trial too, so that a step allocates nothing.
/// So it is valid only until its result is recorded.
/// </summary>
internal sealed class OpenTrial(TrialOrigin origin)
{
    public TrialOrigin Origin => origin;

    public TrialId Id { get; set; }

    public long Number => Id.Number;

    public double[] Point { get; set; } = [];

    public TrialState State { get; set; }

    /// <summary>The one that asked for it, if any did.</summary>
    public NeighborhoodId? Neighborhood { get; set; }

    /// <summary>The other particles that have moved to its point, and wait for its result too.</summary>
    public List<int> Twins { get; } = [];

    /// <summary>Where the cache keeps its point.</summary>
    public int CacheEntry { get; set; }

    /// <summary>How long the journal was when it was taken. No later event can have led to it.</summary>
    public long TakenAt { get; set; }

    /// <summary>For a retry: the position in the journal of the failure that it is to replace.</summary>
    public long FailurePosition { get; init; }

    /// <summary>Oldest first. A trial that the library evaluates has none.</summary>
    public List<Launch> Launches { get; } = [];

    /// <summary>The launch that has not ended, if there is one.</summary>
    public Launch? CurrentLaunch => Launches is [.., { State: not LaunchState.Ended } last] ? last : null;

    /// <summary>A number alone may be of another point, since a run gives out anew the numbers of the trials that it has abandoned.</summary>
    public bool IsAt(TrialId id, double[] point) => Id.HasSameMove(id) && (Point == point || Point.AsSpan().SequenceEqual(point));
}
