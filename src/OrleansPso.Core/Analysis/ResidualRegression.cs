using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>
/// The mean and the slopes of noisy residuals at the best, by generalized least squares: a site is off the plane by its noise and by a random cubic.
/// Residuals are in units of the noise, so that the variances of one draw sum to 1. The covariances are such sums too.
/// </summary>
/// <param name="Coefficients">A row for the mean, and one for each parameter's slopes.</param>
/// <param name="Noise">The covariance of those rows that comes from the noise.</param>
/// <param name="Curvature">The covariance that comes from the cubic.</param>
/// <param name="Length">The change in the residuals at which the cubic is as large as the plane.</param>
internal sealed record ResidualRegression(Matrix<double> Coefficients, Matrix<double> Noise, Matrix<double> Curvature, double Length)
{
    // The lengths to try double, beginning with this share of the furthest site's distance.
    private const double ShortestLength = 0.25;
    private const int MostLengths = 30;

    // Keeps a matrix positive definite despite rounding.
    private const double Jitter = 1e-10;

    /// <summary>The length of each parameter's slopes.</summary>
    public double[] Effects => [.. Coefficients.RowNorms(2).Skip(1)];

    /// <summary>Null if the sites don't span every parameter, or their residuals overflow.</summary>
    /// <param name="around">The sites, with their changes from the mean at the best.</param>
    /// <param name="noise">The draws at the best.</param>
    /// <param name="effects">A guess at the <see cref="Effects"/>. A parameter is taken to bend the residuals as much as it moves them.</param>
    public static ResidualRegression? Of(IEnumerable<ResidualSite> around, ResidualNoise noise, double[] effects)
    {
        ResidualSite[] sites = [new(new double[effects.Length], new double[noise.Mean.Count]), .. around];
        var design = Matrix<double>.Build.DenseOfRowArrays(sites.Select(site => (double[])[1, .. site.Offset]));
        var moves = Array.ConvertAll(sites, site => site.Move(effects));
        var products = Products(moves);
        var gram = Products(Array.ConvertAll(sites, site => site.Residuals));
        var variances = Vector<double>.Build.Dense(sites.Length, i => i == 0 ? 1.0 / noise.Draws : 1);

        // The results must speak for less curvature, since what hides in the noise can still tilt the slopes.
        Estimator? chosen = null;
        var length = ShortestLength * moves.Max(move => VectorSums.Length(move));
        for (var tried = 0; tried < MostLengths; tried++)
        {
            var next = Estimator.Of(design, Kernel(products, variances, length), gram, length);
            var isLikelier = chosen is null || noise.Dimensions * (chosen.Deviance - next?.Deviance) > 1;
            if (!isLikelier)
            {
                break;
            }

            chosen = next;
            length *= 2;
        }

        if (chosen is null)
        {
            return null;
        }

        var coefficients = chosen.Weights.TransposeThisAndMultiply(Matrix<double>.Build.DenseOfRowArrays(sites.Select(site => site.Residuals)));
        coefficients.SetRow(0, coefficients.Row(0) + noise.Mean);
        var fromNoise = chosen.Weights.TransposeThisAndMultiply(chosen.Weights.MapIndexed((i, _, weight) => variances[i] * weight));
        return new(coefficients, fromNoise, chosen.Covariance - fromNoise, chosen.Length);
    }

    /// <summary>The variance of the cubic at the end of a move.</summary>
    public double CurvatureAt(double squaredMove) => Cubic(squaredMove, Length) + Remainder(squaredMove, Length);

    private static double Cubic(double product, double length) => Math.Pow(product / length, 2) * (1 + (product / (length * length)));

    private static double Remainder(double product, double length) => Math.Pow(product / length, 4) / (length * length);

    private static Matrix<double> Products(double[][] rows) => Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) => VectorSums.Dot(rows[i], rows[j]));

    private static Matrix<double> Kernel(Matrix<double> products, Vector<double> variances, double length)
    {
        var kernel = products.Map(product => Cubic(product, length));
        for (var i = 0; i < variances.Count; i++)
        {
            kernel[i, i] = (1 + Jitter) * (kernel[i, i] + Remainder(products[i, i], length) + variances[i]);
        }

        return kernel;
    }

    /// <summary>The weights that turn the sites' residuals into coefficients, for one length. The deviance is that of the restricted likelihood.</summary>
    private sealed record Estimator(Matrix<double> Weights, Matrix<double> Covariance, double Deviance, double Length)
    {
        public static Estimator? Of(Matrix<double> design, Matrix<double> kernel, Matrix<double> gram, double length)
        {
            if (!kernel.ForAll(double.IsFinite))
            {
                return null;
            }

            var factor = kernel.Cholesky();
            var weighted = factor.Solve(design);
            var information = design.TransposeThisAndMultiply(weighted);
            if (!information.Diagonal().ForAll(entry => entry > 0 && double.IsNormal(entry)))
            {
                return null;
            }

            information.SetDiagonal((1 + Jitter) * information.Diagonal());
            var informationFactor = information.Cholesky();
            var covariance = informationFactor.Solve(Matrix<double>.Build.DenseIdentity(design.ColumnCount));
            var weights = weighted * covariance;
            var misfit = factor.Solve(gram).Trace() - weights.TransposeThisAndMultiply(gram * weighted).Trace();
            var deviance = factor.DeterminantLn + informationFactor.DeterminantLn + misfit;
            return double.IsFinite(deviance) ? new(weights, covariance, deviance, length) : null;
        }
    }
}
