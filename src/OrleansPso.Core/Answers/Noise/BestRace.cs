using OrleansPso.Core.Results;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>Finds the one best entrant. Each draw goes to the one that may still be best, by a lower confidence bound.</summary>
internal sealed class BestRace(List<Replicates> entrants, double finalDraws) : Race(entrants, finalDraws)
{
    // In standard errors.
    private const double Optimism = 2;
    private const double Caution = 0.5;
    private const double Handicap = 3;
    private const double OnCourseMargin = 2;

    private const int FirstDraws = 2;
    private const int FewestToJudge = 10;

    private Replicates Leader => Entrants[Best(Caution, isFinal: true)];

    public override List<double[]> Finalists() => [Leader.Point];

    /// <summary>Whether the winner's draws so far would not show it to be feasible, while another entrant's may.</summary>
    public override bool MustReplace(IReadOnlyList<double[]> finalists)
    {
        var variances = Replicates.PooledVariances(Entrants);
        var margin = OnCourseMargin / Math.Sqrt(FinalDraws);
        var winner = Entrants.Find(entrant => entrant.IsAt(finalists[0]))! with { ExpectedExcesses = null };
        if (winner.Tries < FewestToJudge || winner.Bound(variances, 0, margin).IsFeasible)
        {
            return false;
        }

        var leader = Leader;
        return !leader.IsAt(winner.Point) && leader.Bound(variances, 0, margin).IsFeasible;
    }

    // Nothing can be said for one entrant over another before each has results.
    protected override int ChooseEntrant() => Entrants.Exists(entrant => entrant.Tries < FirstDraws) ? LeastDrawn() : Best(-Optimism, isFinal: false);

    private int Best(double errors, bool isFinal)
    {
        var variances = Replicates.PooledVariances(Entrants);
        var margin = FeasibleMargin / Math.Sqrt(FinalDraws);
        return Enumerable.Range(0, Entrants.Count).MinBy(BoundOf, Observation.BestFirst);

        Fitness BoundOf(int i)
        {
            // A model has far more behind it than a few draws, so an entrant that only luck has named must win clearly.
            var isOnlyLucky = Entrants[i].ExpectedExcesses is null && Entrants[0].ExpectedExcesses is not null;
            var handicap = isFinal && isOnlyLucky ? Handicap : 0;
            return Entrants[i].Bound(variances, errors + handicap, margin, isFinal ? 0 : OpenDraws(i));
        }
    }
}
