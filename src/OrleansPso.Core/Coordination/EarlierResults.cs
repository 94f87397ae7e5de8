using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Coordination;

/// <summary>Chooses which of a run's earlier results its method begins with.</summary>
internal static class EarlierResults
{
    // Together they fit in what a new search is told.
    private const int Best = 160;
    private const int Others = 95;

    private const double GoldenShare = 0.618033988749895;

    /// <summary>For the searches: the best, which model its basin, and an even sample of the rest.</summary>
    public static List<Observation> ForSearches(SearchSpace space, IReadOnlyList<ScoredTrial> results)
    {
        var spacing = (Math.Max(0, results.Count - Best) / Others) + 1;
        return
        [
            .. Ranked(space, results)
                .Where((_, rank) => rank < Best || (rank - Best) % spacing == 0)
                .Select(result => Observation.At(space, result.Point, result.Outcome)),
        ];
    }

    /// <summary>A method without searches learns only from its particles, so half of those start at the best, and the cache answers them.</summary>
    public static IEnumerable<double[]> StartsFor(SwarmSetup setup, IReadOnlyList<ScoredTrial> results) =>
        setup.FitsModels ? [] : Ranked(setup.Space, results).Take(Math.Max(1, setup.Particles / 2)).Select(result => result.Point);

    /// <summary>A front comes first, in an order that spreads any first part of it along its length. The rest follow by their first goal.</summary>
    private static IEnumerable<ScoredTrial> Ranked(SearchSpace space, IReadOnlyList<ScoredTrial> results)
    {
        var leaderboard = new Leaderboard(space.Dimensions);
        foreach (var result in results)
        {
            leaderboard.Offer(result.Id, result.Point, result.Outcome);
        }

        var front = leaderboard.Front;
        var spread = front.Members.Index().OrderBy(each => each.Index == front.Count - 1 ? 0 : each.Index * GoldenShare % 1).Select(each => each.Item);
        return spread.UnionBy(results.OrderBy(result => result.Fitness, Observation.BestFirst), result => result.Id);
    }
}
