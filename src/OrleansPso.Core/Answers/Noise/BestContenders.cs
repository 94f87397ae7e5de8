using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>The contenders for the best of one goal. A point that has done well often ranks above one lucky draw.</summary>
internal sealed class BestContenders(ResultShape shape) : Contenders(shape, ConfirmationBudget.ForBest)
{
    private const int MostEntrants = 8;
    private const int DrawsPerEntrant = 3;

    // Beside the leaders of a search's model, in case that is wrong.
    private const int LuckyEntrants = 2;

    // With fewer, a point's draws are mostly the luck that made it a contender.
    private const int DrawsWorthKeeping = 4;

    public override Nomination Nominate(IReadOnlyList<ScoredTrial> modelled, double[] fallback, long draws)
    {
        var room = (int)Math.Clamp(Budget.RaceShare * draws / DrawsPerEntrant, 1, MostEntrants);
        var expected = modelled.Select(leader => Replicates.None(leader.Point, Shape) with { ExpectedExcesses = [.. leader.Outcome.Constraints] });
        var drawn = Shortlist(modelled.Count > 0 ? LuckyEntrants : room).Select(each => each.Count < DrawsWorthKeeping ? Replicates.None(each.Point, Shape) : each);
        var entrants = expected.Concat(drawn).DefaultIfEmpty(Replicates.None(fallback, Shape)).DistinctBy(each => Fingerprint.Of(each.Point)).Take(room);
        return new(new Race([.. entrants], (1 - Budget.RaceShare) * draws), Finalists: []);
    }

    /// <summary>By their means plus a standard error.</summary>
    protected override List<Replicates> Shortlist(int count)
    {
        var variances = Replicates.PooledVariances(All);
        return [.. All.Where(each => !BoundOf(each).IsFailed).OrderBy(BoundOf, Observation.BestFirst).Take(count)];

        Fitness BoundOf(Replicates contender) => contender.Bound(variances, errors: 1);
    }
}
