using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Coordination;

/// <summary>A result that a run is given at its start, and pays nothing for.</summary>
internal sealed record EarlierResult(double[] Point, Fitness Fitness, double[]? Constraints, double[]? Residuals);

/// <summary>Chooses which of a run's earlier results its method begins with.</summary>
internal static class EarlierResults
{
    // Together they fit in what a new search is told.
    private const int Best = 160;
    private const int Others = 95;

    /// <summary>For the searches: the best, which model its basin, and an even sample of the rest.</summary>
    public static List<Observation> ForSearches(SearchSpace space, IReadOnlyList<EarlierResult> results)
    {
        var spacing = (Math.Max(0, results.Count - Best) / Others) + 1;
        return
        [
            .. Ranked(results)
                .Where((_, rank) => rank < Best || (rank - Best) % spacing == 0)
                .Select(result => Observation.At(space, result.Point, result.Fitness, result.Constraints, result.Residuals)),
        ];
    }

    /// <summary>A method without searches learns only from its particles, so half of those start at the best, and the cache answers them.</summary>
    public static IEnumerable<double[]> StartsFor(SwarmSetup setup, IReadOnlyList<EarlierResult> results) =>
        setup.FitsModels ? [] : Ranked(results).Take(Math.Max(1, setup.Particles / 2)).Select(result => result.Point);

    private static IEnumerable<EarlierResult> Ranked(IReadOnlyList<EarlierResult> results) => results.OrderBy(result => result.Fitness, Observation.BestFirst);
}
