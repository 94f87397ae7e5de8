using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;

namespace OrleansPso.Core.Answers.Noise;

/// <summary>Orders the contenders for a front by their means.</summary>
internal static class FrontRanking
{
    /// <summary>
    /// The feasible ones that no other dominates, then the same of the rest, and so on. Those that miss a constraint follow one by one,
    /// the nearest first. Those that mostly fail are left out.
    /// </summary>
    /// <param name="contenders">In any order.</param>
    /// <param name="margin">By how many standard deviations of a draw each constraint must be met.</param>
    public static IEnumerable<List<Replicates>> Layers(IReadOnlyList<Replicates> contenders, double margin)
    {
        var variances = Replicates.PooledVariances(contenders);
        var feasible = contenders.Where(each => FitnessOf(each).IsFeasible).ToList();
        while (feasible.Count > 0)
        {
            var front = new DominanceTree<double[]>(goals => goals);
            feasible.ForEach(each => front.Add(each.MeanGoals()));
            var isDominated = feasible.ToLookup(each => front.IsDominated(each.MeanGoals()));
            yield return [.. isDominated[false]];
            feasible = [.. isDominated[true]];
        }

        foreach (var each in contenders.Where(each => FitnessOf(each) is { IsFeasible: false, IsFailed: false }).OrderBy(FitnessOf, Observation.BestFirst))
        {
            yield return [each];
        }

        Fitness FitnessOf(Replicates contender) => contender.Bound(variances, errors: 0, margin);
    }

    /// <summary>At most so many of one layer: its ends, and then each time the one that is furthest from those.</summary>
    public static List<Replicates> Spread(List<Replicates> layer, int count)
    {
        if (layer.Count <= count)
        {
            return layer;
        }

        var means = layer.ConvertAll(each => each.MeanGoals());
        var goals = Enumerable.Range(0, means[0].Length).ToList();
        var box = new GoalBox([.. goals.Select(g => means.Min(mean => mean[g]))], [.. goals.Select(g => means.Max(mean => mean[g]))]);
        var ends = goals.Select(g => means.FindIndex(mean => mean[g] == box.Ideal[g]));

        // The balanced design is the run's best, so it comes before any end.
        var balanced = means.IndexOf(means.MinBy(mean => box.Chebyshev(mean))!);
        return FarthestPoints.Of(means.ConvertAll(mean => mean.Select(box.Scaled).ToArray()), ends.Prepend(balanced), count).ConvertAll(i => layer[i]);
    }

    /// <summary>At most so many, layer by layer.</summary>
    public static List<Replicates> Shortlist(IReadOnlyList<Replicates> contenders, int count)
    {
        var chosen = new List<Replicates>();
        foreach (var layer in Layers(contenders, margin: 0).TakeWhile(_ => chosen.Count < count))
        {
            chosen.AddRange(Spread(layer, count - chosen.Count));
        }

        return chosen;
    }
}
