using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>How a trust region changes. It is the unit ball of a <see cref="SearchDistribution"/>'s whitened coordinates.</summary>
internal static class Region
{
    /// <summary>
    /// Shortens the axes along which the models curve most and lengthens the others, at one volume. In time a narrow valley looks round,
    /// so that the points around the centre differ about as much in each direction.
    /// </summary>
    /// <param name="tuning">The search's constants.</param>
    /// <param name="region">The region in which the models were fitted.</param>
    /// <param name="models">Those.</param>
    /// <param name="news">How much the last batch has brought, where 1 is a usual one.</param>
    public static SearchDistribution Reshaped(TrustRegionTuning tuning, SearchDistribution region, QuadraticModels models, double news)
    {
        var rank = region.Rank;
        var axes = models.Axes;
        var least = tuning.LeastCurvature * models.Objective.Steepness / rank;
        var logs = Array.ConvertAll(axes.Values, curvature => Math.Log(Math.Clamp(double.Hypot(curvature, least), double.Epsilon, double.MaxValue)));
        var mean = logs.Average();
        var changes = Array.ConvertAll(logs, log => Math.Clamp((mean - log) * tuning.ReshapingRate * news, -tuning.LargestChange, tuning.LargestChange));
        var covariance = new double[rank * rank];
        var drift = changes.Average();
        for (var k = 0; k < rank; k++)
        {
            Rows.AddSquare(Math.Exp(2 * (changes[k] - drift)), region.Unwhiten(axes.Vector(k)), covariance);
        }

        var (correlations, deviations) = Correlations.Split(covariance, rank);
        return region with { Spreads = [.. region.Spreads.Zip(deviations, (spread, deviation) => spread * deviation)], Correlations = correlations };
    }

    public static SearchDistribution Moved(TrustRegionTuning tuning, SearchDistribution region, double[] centre, double factor)
    {
        var layout = region.Layout;
        return region with
        {
            Centre = centre,
            Spreads = [.. layout.Ordered.Zip(region.Spreads, Scaled)],
        };

        double Scaled(int d, double spread) => Math.Max(Math.Min(factor * spread, tuning.WidestShare * layout.Width(d)), SpreadLimits.Least(layout, centre, d));
    }
}
