using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>The contenders for a front of means. They don't race, since its draws are better spent on more finalists.</summary>
internal sealed class FrontContenders(ResultShape shape) : Contenders(shape, ConfirmationBudget.ForFront)
{
    public override Nomination Nominate(IReadOnlyList<ScoredTrial> modelled, double[] fallback, long draws)
    {
        var count = Budget.Finalists(draws);
        var expected = modelled.Select(leader => Replicates.None(leader.Point, Shape).With(leader.Outcome)).ToList();
        var points = Spread(expected, count).Concat(Shortlist(count)).Select(each => each.Point).DefaultIfEmpty(fallback);
        return new(Race: null, [.. points.DistinctBy(point => Fingerprint.Of(point)).Take(count)]);
    }

    /// <summary>The feasible ones whose means no other's dominate, then the same of the rest, and so on. Last come those that are nearest to being feasible.</summary>
    protected override List<Replicates> Shortlist(int count)
    {
        var variances = Replicates.PooledVariances(All);
        var chosen = new List<Replicates>();
        var feasible = All.Where(each => FitnessOf(each).IsFeasible).ToList();
        while (feasible.Count > 0 && chosen.Count < count)
        {
            var front = new DominanceTree<double[]>(goals => goals);
            feasible.ForEach(each => front.Add(each.MeanGoals()));
            var isDominated = feasible.ToLookup(each => front.IsDominated(each.MeanGoals()));
            chosen.AddRange(Spread([.. isDominated[false]], count - chosen.Count));
            feasible = [.. isDominated[true]];
        }

        var infeasible = All.Where(each => FitnessOf(each) is { IsFeasible: false, IsFailed: false }).OrderBy(FitnessOf, Observation.BestFirst);
        return [.. chosen.Concat(infeasible).Take(count)];

        Fitness FitnessOf(Replicates contender) => contender.Bound(variances, errors: 0);
    }

    /// <summary>At most so many of a front: its balanced design, its ends, and then each time the one that is furthest from those.</summary>
    private static List<Replicates> Spread(List<Replicates> front, int count)
    {
        if (front.Count <= count)
        {
            return front;
        }

        var means = front.ConvertAll(each => each.MeanGoals());
        var goals = Enumerable.Range(0, means[0].Length).ToList();
        var box = new GoalBox([.. goals.Select(g => means.Min(mean => mean[g]))], [.. goals.Select(g => means.Max(mean => mean[g]))]);
        var balanced = means.IndexOf(means.MinBy(mean => box.Chebyshev(mean))!);
        var ends = goals.Select(g => means.FindIndex(mean => mean[g] == box.Ideal[g]));
        return FarthestPoints.Of(means.ConvertAll(mean => mean.Select(box.Scaled).ToArray()), ends.Prepend(balanced), count).ConvertAll(i => front[i]);
    }
}
