using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>
/// A Gaussian process over the places of some sites, whose prior is a Taylor series around the centre: linear and quadratic terms,
/// with cubic ones and noise left unexplained. It predicts by a weighted sum of the sites' results, with the same weights for every residual. Immutable.
/// </summary>
internal sealed class TaylorKernel
{
    private const double Jitter = 1e-13;

    // A setting that few sites inform stays near where it is, and none moves by more than this factor at once.
    private const double Inertia = 0.2;
    private const double MostChange = 2;

    // The noise begins at next to nothing, and may have far to go.
    private const double MostNoiseChange = 30;

    private readonly double[][] _places;

    // The places times the weights of the quadratic terms.
    private readonly double[][] _weighted;
    private readonly double[] _remainders;

    // The inverse of the sites' covariance, row by row.
    private readonly double[] _precision;

    private TaylorKernel(double[][] places, double[][] weighted, double[] remainders, double[] precision)
    {
        _places = places;
        _weighted = weighted;
        _remainders = remainders;
        _precision = precision;
    }

    public int Rank => _places[0].Length;

    private int Count => _places.Length;

    /// <summary>Null if the sites lie too close together. The prior is for the units of the places.</summary>
    public static TaylorKernel? Of(double[][] places, TaylorPrior prior)
    {
        var weighted = Array.ConvertAll(places, place => place.Zip(prior.Weights, (coordinate, weight) => coordinate * weight).ToArray());
        double[] remainders = [.. places.Select((place, i) => prior.Remainder * Math.Pow(VectorSums.Dot(place, weighted[i]), 3))];
        using var inverse = new CholeskyInverse(places.Length);
        var row = new double[Rows.Padded(places.Length)];
        var precision = new double[places.Length * places.Length];
        for (var i = 0; i < places.Length; i++)
        {
            for (var j = Rows.BlockOf(i); j < places.Length; j++)
            {
                // Each result is a change from the centre's, and so has that one's noise too.
                row[j] = Covariance(places[i], weighted[i], places[j]) + prior.Noise;
            }

            row[i] = (row[i] * (1 + Jitter)) + remainders[i] + prior.Noise;
            if (!inverse.TryAddRow(i, row))
            {
                return null;
            }
        }

        for (var i = 0; i < places.Length; i++)
        {
            inverse.InverseRow(i, row);
            for (var j = i; j < places.Length; j++)
            {
                precision[(i * places.Length) + j] = precision[(j * places.Length) + i] = row[j];
            }
        }

        return new(places, weighted, remainders, precision);
    }

    public double[] WeightsAt(double[] place) => Rows.Times(_precision, [.. _places.Select((site, i) => Covariance(site, _weighted[i], place))]);

    /// <summary>For each coordinate, how the weights change with it at a place.</summary>
    public double[][] SlopesAt(double[] place)
    {
        var products = Array.ConvertAll(_weighted, site => 2 * VectorSums.Dot(site, place));
        return [.. place.Select((_, k) => Rows.Times(_precision, [.. _places.Select((site, i) => site[k] + (products[i] * _weighted[i][k]))]))];
    }

    /// <summary>The Hessian of the prediction from these values at the sites.</summary>
    public double[] HessianOf(double[] values)
    {
        var hessian = new double[Rank * Rank];
        foreach (var (site, share) in _weighted.Zip(Rows.Times(_precision, values)))
        {
            Rows.AddSquare(2 * share, site, hessian);
        }

        return hessian;
    }

    /// <summary>
    /// The factors that take the prior toward its greatest likelihood, given the inner products of the sites' results.
    /// Each is what its terms explain, over what they were expected to.
    /// </summary>
    public TaylorPrior FactorsFor(double[] gram)
    {
        var variance = VectorSums.Dot(_precision, gram) / Count;
        var found = new double[Rank + 2];
        var expected = new double[Rank + 2];
        for (var i = 0; i < Count; i++)
        {
            var precision = _precision[(i * Count)..((i + 1) * Count)];
            AddTerms(i, Rows.Scaled(1 / variance, Rows.Times(_precision, Rows.Times(gram, precision))), found);
            AddTerms(i, precision, expected);
        }

        double[] factors = [.. found.Zip(expected, (one, other) => Limited(Math.Sqrt((Math.Max(one, 0) + Inertia) / (Math.Max(other, 0) + Inertia)), MostChange))];
        return new(factors[..Rank], factors[Rank], Limited(found[^1] / expected[^1], MostNoiseChange));

        static double Limited(double factor, double most) => double.IsFinite(factor) ? Math.Clamp(factor, 1 / most, most) : 1;
    }

    private static double Covariance(double[] site, double[] weighted, double[] place) => VectorSums.Dot(site, place) + Math.Pow(VectorSums.Dot(weighted, place), 2);

    /// <summary>Adds the product of a row with that of the covariance's derivative, by the logarithm of each setting.</summary>
    private void AddTerms(int i, double[] row, double[] sums)
    {
        var remainder = row[i] * _remainders[i];
        var along = new double[Rank];
        Rows.Add(3 * remainder / VectorSums.Dot(_weighted[i], _places[i]), _places[i], along);
        for (var j = 0; j < Count; j++)
        {
            Rows.Add(2 * row[j] * VectorSums.Dot(_weighted[i], _places[j]), _places[j], along);
        }

        for (var k = 0; k < along.Length; k++)
        {
            sums[k] += along[k] * _weighted[i][k];
        }

        sums[Rank] += remainder;
        sums[Rank + 1] += row[i] + row.Sum();
    }
}
