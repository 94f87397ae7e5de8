using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Options;

/// <summary>What a method may know of a problem when it is chosen and picks its defaults.</summary>
/// <param name="Space">The variables.</param>
/// <param name="Options">The settings as the user gave them.</param>
/// <param name="Stop">The stop criteria.</param>
internal sealed record SwarmProblem(SearchSpace Space, SwarmOptions Options, StopOptions Stop)
{
    /// <summary>Whether two evaluations of one point may differ.</summary>
    public bool IsNoisy { get; init; }

    /// <summary>Empty unless there are several.</summary>
    public IReadOnlyList<Goal> Goals { get; init; } = [];
}
