using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Coordination;

/// <summary>What a coordinator needs to know of a journal to go on from its end without replaying it.</summary>
/// <param name="Evaluations">The budget spent.</param>
/// <param name="Failed">How many of those failed.</param>
/// <param name="Iterations">The swarm's whole iterations.</param>
/// <param name="LastIteration">The highest iteration of any trial.</param>
/// <param name="LastTrial">The highest number of any trial.</param>
/// <param name="Known">The results that new searches are to learn from.</param>
internal sealed record JournalSummary(long Evaluations, long Failed, long Iterations, long LastIteration, long LastTrial, IReadOnlyList<ScoredTrial> Known)
{
    /// <summary>The trials without a result, which someone may still be working on.</summary>
    public IReadOnlyList<ProposedTrial> Unfinished { get; init; } = [];
}
