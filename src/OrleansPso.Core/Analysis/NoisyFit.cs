using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>The least-squares problem of the mean residuals, from a regression on noisy ones. Its numbers are in the units of the regression.</summary>
internal sealed class NoisyFit
{
    /// <summary>With fewer, the size of the noise is a guess.</summary>
    public const int FewestDraws = 4;

    // The relative error that the slopes may have, in the direction in which they are known worst.
    private const double MostError = 0.2;

    // In standard deviations.
    private const double Significant = 3;

    // An effect that hides in the noise counts as none only if it can't be more than so many times the scatter of a residual.
    private const double MostHiddenEffect = 10;

    // The mean squared distance from one end of a range to anywhere in it.
    private const double AnywhereInRange = 1.0 / 3;

    // As a share of the regression's length: how far the plane is trusted.
    private const double LongestStep = 0.5;

    private readonly ResidualRegression _regression;
    private readonly ResidualNoise _noise;

    // The products of the coefficients' rows, less what the noise adds to them on average: rᵀr, Jᵀr and JᵀJ in one matrix.
    private readonly Matrix<double> _products;

    // The rows of the parameters that have no effect.
    private readonly int[] _idle;

    // Its columns are directions over the other rows, such that Vᵀ·JᵀJ·V is the identity. Null if JᵀJ is not positive definite.
    private readonly Matrix<double>? _axes;

    private NoisyFit(ResidualRegression regression, ResidualNoise noise, int count)
    {
        _regression = regression;
        _noise = noise;
        var products = regression.Coefficients.TransposeAndMultiply(regression.Coefficients);
        _products = products - regression.Noise;
        var rows = Enumerable.Range(1, _products.RowCount - 1).ToArray();

        // Of a residual in one draw at the optimum. The inverse's first entry is 1 over the least sum of squares.
        products.SetDiagonal(products.Diagonal() + regression.Noise.Diagonal());
        var variance = (1 + (1 / products.Inverse()[0, 0])) / count;
        _idle = Array.FindAll(rows, row => IsIdle(row, variance));
        _axes = AxesOver([.. rows.Except(_idle)]);
        Error = _axes?.EnumerateColumns().Max(ErrorAlong) ?? double.PositiveInfinity;
    }

    private double Error { get; }

    /// <summary>
    /// Around the optimum of the mean residuals; null if the sites leave that or the slopes in doubt. Near sites suffer from
    /// noise and far ones from curvature, so it tries ever more of the nearest, and takes the fit that expects the least error.
    /// </summary>
    /// <param name="sites">With as many residuals as the draws have.</param>
    /// <param name="draws">At the best, at least <see cref="FewestDraws"/>.</param>
    /// <param name="count">How many residuals those stand for.</param>
    public static Linearization? Linearize(List<ResidualSite> sites, ResidualDraws draws, int count)
    {
        if (sites.Count == 0 || !double.IsNormal(draws.Variance))
        {
            return null;
        }

        var noise = new ResidualNoise(draws);
        var changes = sites.ConvertAll(site => site with { Residuals = Rows.Scaled(1 / noise.Unit, Rows.Difference(site.Residuals, draws.Mean)) });
        if (GuessEffects(changes, noise) is not { } effects)
        {
            return null;
        }

        // Sites that move the residuals by less than the noise are all as good as at the best.
        var nearestFirst = ResidualSites.Spread(changes, ResidualSites.Most, site => Math.Log(1 + VectorSums.Length(site.Move(effects))));
        var best = ResidualSites.Neighborhoods(nearestFirst, effects.Length)
            .Select(near => ResidualRegression.Of(near, noise, effects))
            .OfType<ResidualRegression>()
            .Select(regression => new NoisyFit(regression, noise, count))
            .Where(fit => fit.Error < MostError)
            .MinBy(fit => (fit._idle.Length, fit.Error));
        return best?.AtOptimum();
    }

    /// <summary>By a regression that takes all parameters to be as strong as the typical site suggests.</summary>
    private static double[]? GuessEffects(List<ResidualSite> changes, ResidualNoise noise)
    {
        var sites = ResidualSites.Spread(changes, ResidualSites.Most, site => Math.Log(VectorSums.Length(site.Offset)));
        var slopes = sites.Select(site => VectorSums.Length(site.Residuals) / VectorSums.Length(site.Offset)).Order().ToArray();
        return ResidualRegression.Of(sites, noise, Array.ConvertAll(sites[0].Offset, _ => slopes[slopes.Length / 2]))?.Effects;
    }

    private static double Form(Matrix<double> matrix, Vector<double> vector) => Math.Max(0, vector * matrix * vector);

    private bool IsIdle(int row, double variance)
    {
        var margin = Significant * (_noise.ErrorOfVariance(_regression.Noise[row, row]) + _regression.Curvature[row, row]);
        var isHidden = _products[row, row] < margin;
        var isSmall = _products[row, row] + margin < MostHiddenEffect * MostHiddenEffect * variance;
        return isHidden && isSmall;
    }

    /// <summary>The generalized eigenvectors of JᵀJ and its covariance, one of which is the direction that is known worst.</summary>
    private Matrix<double>? AxesOver(int[] rows)
    {
        var axes = Matrix<double>.Build.Dense(_products.RowCount, Math.Max(1, rows.Length));
        if (rows.Length == 0 || !_products.ForAll(double.IsFinite) || Array.Exists(rows, row => _products[row, row] <= 0))
        {
            return null;
        }

        foreach (var (k, row) in rows.Index())
        {
            axes[row, k] = 1 / Math.Sqrt(_products[row, row]);
        }

        if (Diagonalize(_products, axes) is not { } normal || normal.Values.Min() <= 0)
        {
            return null;
        }

        axes *= Matrix<double>.Build.Dense(rows.Length, rows.Length, normal.Vectors).MapIndexed((_, k, entry) => entry / Math.Sqrt(normal.Values[k]));
        var errors = Diagonalize(_regression.Noise + _regression.Curvature, axes);
        return errors is null ? null : axes * Matrix<double>.Build.Dense(rows.Length, rows.Length, errors.Vectors);

        static Eigensystem? Diagonalize(Matrix<double> matrix, Matrix<double> axes)
        {
            var projected = axes.TransposeThisAndMultiply(matrix * axes);
            return projected.ForAll(double.IsFinite) ? Eigensystem.Of(projected.ToColumnMajorArray(), axes.ColumnCount) : null;
        }
    }

    /// <summary>The relative error in the length of the slopes. Curvature is smooth as they are, so it may all go into that length.</summary>
    private double ErrorAlong(Vector<double> axis)
    {
        var fromNoise = _noise.ErrorOfSquares(axis * _regression.Coefficients, Form(_regression.Noise, axis)) / 2;
        return Math.Sqrt((fromNoise * fromNoise) + Form(_regression.Curvature, axis));
    }

    private Linearization? AtOptimum()
    {
        var size = _products.RowCount - 1;
        var inverse = _axes!.TransposeAndMultiply(_axes);
        var step = StepFor(0, inverse);
        var squaredMove = SquaredMove(step);
        if (squaredMove > Math.Pow(LongestStep * _regression.Length, 2))
        {
            return null;
        }

        // An idle parameter may lie anywhere in its range, and the others would make up for what effect it has.
        var squaredDistances = MeanSquaresOf(step, inverse);
        foreach (var row in _idle)
        {
            squaredDistances += AnywhereInRange * MeanSquaresOf(StepFor(row, inverse), inverse);
        }

        // The step has also fitted some of the noise. And a sum of squares is not known to be less than its own error.
        var variance = Form(_regression.Noise, step);
        var fittedNoise = variance * _axes.EnumerateColumns().Sum(axis => _noise.Along(axis * _regression.Coefficients));
        var squares = Math.Max(Form(_products, step) + fittedNoise, _noise.ErrorOfVariance(variance));
        var effects = Vector<double>.Build.Dense(size, k => _idle.Contains(k + 1) ? 0 : Math.Sqrt(_products[k + 1, k + 1]));
        var normal = Matrix<double>.Build.Dense(size, size, (j, k) => effects[j] * effects[k] == 0 ? 0 : _products[j + 1, k + 1] / (effects[j] * effects[k]));
        return new(_noise.Unit * effects, normal, Vector<double>.Build.Dense(size), _noise.Unit * _noise.Unit * squares, squaredDistances.SubVector(1, size).PointwiseSqrt());
    }

    /// <summary>A weight for each row: 1 for this one, and for the parameters the Gauss-Newton step that best cancels it.</summary>
    private Vector<double> StepFor(int row, Matrix<double> inverse)
    {
        var step = -(inverse * _products.Column(row));
        step[row] = 1;
        return step;
    }

    private double SquaredMove(Vector<double> step) => _regression.Effects.Select((effect, k) => Math.Pow(effect * step[k + 1], 2)).Sum();

    /// <summary>The square of each part of a step, plus its variance. That comes from the errors of the residuals at the step's end, and from those of the slopes.</summary>
    private Vector<double> MeanSquaresOf(Vector<double> step, Matrix<double> inverse)
    {
        var remaining = step * _regression.Coefficients;
        var noiseAtEnd = Form(_regression.Noise, step);
        var curvatureAtEnd = Form(_regression.Curvature, step) + _regression.CurvatureAt(SquaredMove(step));
        var slopeErrors = (_noise.Along(remaining) * _regression.Noise) + (remaining * remaining / remaining.Count * _regression.Curvature);
        return step.MapIndexed((row, part) =>
        {
            var response = inverse.Row(row);
            var fromResiduals = (noiseAtEnd * _noise.Along(response * _regression.Coefficients)) + (curvatureAtEnd * inverse[row, row] / _axes!.ColumnCount);
            return (part * part) + fromResiduals + Form(slopeErrors, response);
        });
    }
}
