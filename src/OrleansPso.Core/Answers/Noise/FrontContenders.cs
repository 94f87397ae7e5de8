using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>The contenders for a front of means.</summary>
internal sealed class FrontContenders(ResultShape shape) : Contenders(shape)
{
    private const int EntrantsPerFinalist = 2;

    /// <summary>Several finalists share the draws, so they get what one would in a run twice as long, up to half the budget.</summary>
    public override long DrawsToConfirm(long budget, int particles) =>
        Math.Min(budget / 2, Math.Max(ConfirmationBudget.Of(2 * budget, particles), FewestDraws));

    // Enough for the balanced design and an end for each goal.
    private int FewestDraws => 5 * (Shape.Goals.Count + 1);

    public override Race StartRace(IReadOnlyList<ScoredTrial> modelled, double[] fallback, long draws)
    {
        var finalDraws = (1 - ConfirmationBudget.RaceShare) * draws;
        var finalists = FrontRace.FinalistsFor(finalDraws);
        var room = Math.Clamp((int)(ConfirmationBudget.RaceShare * draws), finalists, EntrantsPerFinalist * finalists);

        // What a model expects counts as a first draw.
        var expected = modelled.Select(leader => Replicates.None(leader.Point, Shape).With(leader.Outcome)).ToList();
        var entrants = FrontRanking.Shortlist(expected, room).Concat(Shortlist(room)).DefaultIfEmpty(Replicates.None(fallback, Shape));
        return new FrontRace([.. entrants.DistinctBy(each => Fingerprint.Of(each.Point)).Take(room)], finalDraws);
    }

    public override Race ReadRace(BinaryReader reader) => Race.Read(reader, Shape, (entrants, draws) => new FrontRace(entrants, draws));

    protected override List<Replicates> Shortlist(int count) => FrontRanking.Shortlist(All, count);
}
