using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Coordination;

/// <summary>A result that a run is given at its start, and pays nothing for.</summary>
internal sealed record EarlierResult(double[] Point, Outcome Outcome);

/// <summary>Chooses which of a run's earlier results its method begins with.</summary>
internal static class EarlierResults
{
    // Together they fit in what a new search is told.
    private const int Best = 160;
    private const int Others = 95;

    private const double GoldenShare = 0.618033988749895;

    /// <summary>For the searches: the best, which model its basin, and an even sample of the rest.</summary>
    public static List<Observation> ForSearches(SearchSpace space, IReadOnlyList<EarlierResult> results)
    {
        var spacing = (Math.Max(0, results.Count - Best) / Others) + 1;
        return
        [
            .. Ranked(results)
                .Where((_, rank) => rank < Best || (rank - Best) % spacing == 0)
                .Select(result => Observation.At(space, result.Point, result.Outcome)),
        ];
    }

    /// <summary>A method without searches learns only from its particles, so half of those start at the best, and the cache answers them.</summary>
    public static IEnumerable<double[]> StartsFor(SwarmSetup setup, IReadOnlyList<EarlierResult> results) =>
        setup.FitsModels ? [] : Ranked(results).Take(Math.Max(1, setup.Particles / 2)).Select(result => result.Point);

    /// <summary>With several goals the front comes first, in an order that spreads any first part of it along its length.</summary>
    private static IEnumerable<EarlierResult> Ranked(IReadOnlyList<EarlierResult> results)
    {
        var front = new DominanceTree<double[]>(goals => goals);
        var ranked = results.OrderBy(result => result.Outcome.Fitness, Observation.BestFirst).ToList();
        var members = ranked.FindAll(result => result.Outcome is { Goals.Count: > 1, Fitness.IsFeasible: true });
        members.ForEach(result => front.Add([.. result.Outcome.Goals]));
        members.RemoveAll(result => front.IsDominated([.. result.Outcome.Goals]));
        return members.Index().OrderBy(each => each.Index == members.Count - 1 ? 0 : each.Index * GoldenShare % 1).Select(each => each.Item).Union(ranked);
    }
}
