namespace OrleansPso.Core.Coordination;

/// <summary>What a coordinator needs to know of a journal to go on from its end without replaying it.</summary>
/// <param name="Evaluations">The budget spent.</param>
/// <param name="Failed">How many of those failed.</param>
/// <param name="Iterations">The swarm's whole iterations.</param>
/// <param name="LastIteration">The highest iteration of any evaluation.</param>
/// <param name="LastId">The highest id of any evaluation.</param>
/// <param name="Known">The results that new searches are to learn from.</param>
internal sealed record JournalSummary(long Evaluations, long Failed, long Iterations, long LastIteration, long LastId, IReadOnlyList<EarlierResult> Known);
