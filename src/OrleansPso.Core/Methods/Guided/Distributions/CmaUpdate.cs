using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>Moves, turns and scales a <see cref="SearchDistribution"/> toward the better of some ranked positions, as CMA-ES does.</summary>
internal sealed class CmaUpdate(SearchDistribution start)
{
    private const double LargestLogGrowth = 0.5;

    // The fading sums of the centre's steps: whitened, for the size, and as offsets, for the covariance.
    private double[] _stepPath = new double[start.Rank];
    private double[] _covariancePath = new double[start.Rank];

    public SearchDistribution Distribution { get; private set; } = start;

    private int Rank => Distribution.Rank;

    public static CmaUpdate Read(BinaryReader reader, Layout layout) =>
        new(SearchDistribution.Read(reader, layout)) { _stepPath = reader.ReadDoubles(), _covariancePath = reader.ReadDoubles() };

    public void Write(BinaryWriter writer)
    {
        Distribution.Write(writer);
        writer.WriteDoubles(_stepPath);
        writer.WriteDoubles(_covariancePath);
    }

    public void MoveTo(double[] centre) => Distribution = Distribution with { Centre = centre };

    /// <summary>Lengthens each principal axis by a factor.</summary>
    public void Stretch(double[] factors)
    {
        var (correlations, deviations) = Correlations.Split(Distribution.Correlations.Stretched(factors).Times(1), Rank);
        double[] spreads = [.. Distribution.Spreads.Zip(deviations, (spread, deviation) => spread * deviation)];
        _covariancePath = [.. _covariancePath.Zip(deviations, (entry, deviation) => entry / deviation)];
        SpreadLimits.Apply(Distribution.Layout, Distribution.Centre, spreads);
        Distribution = Distribution with { Spreads = spreads, Correlations = correlations };
    }

    public void Learn(IReadOnlyList<double[]> bestFirst)
    {
        var rates = new LearningRates(Rank, bestFirst.Count);
        var covariance = Distribution.Correlations.Times(rates.Kept);
        var step = Recombine(bestFirst, rates, covariance);
        var growth = FollowPaths(step, rates);
        Rows.AddSquare(rates.RankOne, _covariancePath, covariance);

        var centre = Distribution.Displaced(Distribution.Centre, step);
        Distribution.Layout.Clamp(centre);
        var (correlations, deviations) = Correlations.Split(covariance, Rank);
        double[] spreads = [.. Distribution.Spreads.Zip(deviations, (spread, deviation) => spread * growth * deviation)];
        _covariancePath = [.. _covariancePath.Zip(deviations, (entry, deviation) => entry / deviation)];
        SpreadLimits.Apply(Distribution.Layout, centre, spreads);
        Distribution = new SearchDistribution(Distribution.Layout, centre, spreads, correlations);
    }

    private static void Fade(double[] path, double rate, double selected, ReadOnlySpan<double> step)
    {
        for (var k = 0; k < path.Length; k++)
        {
            path[k] = ((1 - rate) * path[k]) + (Math.Sqrt(rate * (2 - rate) * selected) * step[k]);
        }
    }

    /// <summary>Returns the centre's step, and adds each position's share to the covariance.</summary>
    private double[] Recombine(IReadOnlyList<double[]> bestFirst, LearningRates rates, double[] covariance)
    {
        var (step, offset, whitened) = (new double[Rank], new double[Rank], new double[Rank]);

        // A position that was not drawn from the distribution counts as no further out than a draw can be (Hansen 2011, on injection).
        var reach = Math.Sqrt(Rank) + (2.0 * Rank / (Rank + 2));
        for (var i = 0; i < bestFirst.Count; i++)
        {
            Distribution.Offset(Distribution.Centre, bestFirst[i], offset);
            Distribution.Whiten(offset, whitened);
            var (weight, square) = (rates.Weights[i], VectorSums.Dot(whitened, whitened) + 1e-9);
            var cut = Math.Min(1, reach / Math.Sqrt(square));
            Rows.Add(Math.Max(weight, 0) * cut, offset, step);
            Rows.AddSquare(rates.RankMany * weight * (weight > 0 ? cut * cut : Rank / square), offset, covariance);
        }

        return step;
    }

    /// <summary>Returns the factor by which the distribution grows: above 1 if its steps keep one direction, below if they cancel.</summary>
    private double FollowPaths(double[] step, LearningRates rates)
    {
        Span<double> whitened = stackalloc double[Rank], turnedBack = stackalloc double[Rank];
        Distribution.Whiten(step, whitened);
        Distribution.Correlations.FromAxes(whitened, turnedBack);
        Fade(_stepPath, rates.StepPath, rates.Selected, turnedBack);
        var randomLength = Math.Sqrt(Rank) * (1 - (1 / (4.0 * Rank)) + (1 / (21.0 * Rank * Rank)));
        var length = Math.Sqrt(VectorSums.Dot(_stepPath, _stepPath)) / randomLength;

        // While the whole distribution is far too small, its long steps say nothing about which directions are good.
        Fade(_covariancePath, rates.CovariancePath, length < 1.4 + (2.0 / (Rank + 1)) ? rates.Selected : 0, step);
        return Math.Exp(Math.Min(LargestLogGrowth, rates.StepPath / rates.Damping * (length - 1)));
    }
}
