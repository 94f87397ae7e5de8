using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>How a trust region changes. It is the unit ball of a <see cref="SearchDistribution"/>'s whitened coordinates.</summary>
internal static class Region
{
    // The share of the way to a round valley that one batch goes, and the most by which it changes the logarithm of an axis.
    private const double Rate = 0.1;
    private const double LargestChange = 0.5;

    // A curvature below this share of the slope, divided among the axes, says nothing.
    private const double LeastCurvature = 0.5;

    private const double WidestShare = 1.5;

    /// <summary>
    /// Shortens the axes along which the models curve most and lengthens the others, at one volume. In time a narrow valley looks round,
    /// so that the points around the centre differ about as much in each direction.
    /// </summary>
    /// <param name="region">The region in which the models were fitted.</param>
    /// <param name="models">Those.</param>
    /// <param name="news">How much the last batch has brought, where 1 is a usual one.</param>
    public static SearchDistribution Reshaped(SearchDistribution region, QuadraticModels models, double news)
    {
        var (rank, axes) = (region.Rank, models.Axes);
        var least = LeastCurvature * models.Objective.Steepness / rank;
        var logs = Array.ConvertAll(axes.Values, curvature => Math.Log(Math.Clamp(double.Hypot(curvature, least), double.Epsilon, double.MaxValue)));
        var mean = logs.Average();
        var changes = Array.ConvertAll(logs, log => Math.Clamp((mean - log) * Rate * news, -LargestChange, LargestChange));
        var (covariance, drift) = (new double[rank * rank], changes.Average());
        for (var k = 0; k < rank; k++)
        {
            Rows.AddSquare(Math.Exp(2 * (changes[k] - drift)), region.Unwhiten(axes.Vector(k)), covariance);
        }

        var (correlations, deviations) = Correlations.Split(covariance, rank);
        return region with { Spreads = [.. region.Spreads.Zip(deviations, (spread, deviation) => spread * deviation)], Correlations = correlations };
    }

    public static SearchDistribution Moved(SearchDistribution region, double[] centre, double factor)
    {
        var layout = region.Layout;
        return region with
        {
            Centre = centre,
            Spreads = [.. layout.Ordered.Zip(region.Spreads, Scaled)],
        };

        double Scaled(int d, double spread) => Math.Max(Math.Min(factor * spread, WidestShare * layout.Width(d)), SpreadLimits.Least(layout, centre, d));
    }
}
