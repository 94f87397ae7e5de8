using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Analysis;

/// <summary>The results with residuals around a fit's best point, a few at each distance from it, and the Jacobian that they show.</summary>
internal sealed class ResidualSites(SwarmSetup setup, double[] best)
{
    private const int Most = 160;

    // As a share of the ranges: any nearer, and rounding is all that differs.
    private const double Nearest = 1e-8;

    // As a share of a site's distance from the best.
    private const double Spacing = 0.25;

    // As shares of a parameter's effect, and of the largest effect.
    private const double MostError = 0.05;
    private const double LeastEffect = 0.01;

    private const double LostInError = 5;

    private static readonly double[] Lengths = [0.01, 0.1, 0.5, 3];
    private static readonly double[] Roundings = [1e-11, 1e-8, 1e-6, 1e-4];

    private List<(double[] Offset, double[] Residuals)> _sites = [];

    /// <summary>The reals that are active at the best. All else is held as it is there.</summary>
    public int[] Parameters { get; } =
        [.. Enumerable.Range(0, best.Length).Where(d => setup.Metric.Widths[d] > 0 && setup.Space.VariableAt(d) is { IsOrdered: true, Step: 0 } && setup.Space.ActiveAt(best)?[d] != false)];

    public void Add(Observation result)
    {
        if (result.Outcome.Residuals is [_, ..] residuals && Enumerable.Range(0, best.Length).Except(Parameters).All(d => result.Position[d] == best[d]))
        {
            _sites.Add((Array.ConvertAll(Parameters, d => (result.Position[d] - best[d]) * setup.Metric.InverseWidths[d]), residuals.ToArray()));
            _sites = _sites.Count > 3 * Most ? Thinned() : _sites;
        }
    }

    /// <summary>
    /// How each residual changes over the whole range of each parameter; null if the sites leave that in doubt. Near sites suffer from
    /// rounding and far ones from curvature, so it tries ever more of the nearest, and takes the fit that expects the least error.
    /// </summary>
    public Matrix<double>? Jacobian(double[] atBest)
    {
        var sites = Thinned().FindAll(site => site.Residuals.Length == atBest.Length);
        var (best, leastError) = ((Matrix<double>?)null, MostError);
        for (var count = (2 * Parameters.Length) + 2; sites.Count > Parameters.Length && count < sites.Count * 3 / 2; count = count * 3 / 2)
        {
            var (jacobian, error) = Fit(sites[..Math.Min(count, sites.Count)], atBest);
            (best, leastError) = error < leastError ? (jacobian, error) : (best, leastError);
        }

        return best;
    }

    /// <summary>The changes are taken for a random cubic with rounding errors, of the length and rounding under which they are likeliest.</summary>
    private static (Matrix<double> Jacobian, double Error) Fit(List<(double[] Offset, double[] Residuals)> sites, double[] atBest)
    {
        // Each site's equation is divided by its distance, so that all are of one size.
        var distances = sites.ConvertAll(site => VectorSums.Length(site.Offset));
        var directions = Matrix<double>.Build.DenseOfRowArrays(sites.Select((site, i) => Rows.Scaled(1 / distances[i], site.Offset)));
        var changes = sites.Select((site, i) => Rows.Scaled(1 / distances[i], Rows.Difference(site.Residuals, atBest))).ToArray();
        var (cosines, gram) = (directions.TransposeAndMultiply(directions), Matrix<double>.Build.Dense(sites.Count, sites.Count, (i, j) => VectorSums.Dot(changes[i], changes[j])));
        var (factor, variance) = Lengths.SelectMany(length => Roundings.Select(rounding => Kernel(length, rounding).Cholesky()))
            .Select(each => (Factor: each, Variance: each.Solve(gram).Trace() / sites.Count)).MinBy(each => each.Factor.DeterminantLn + (sites.Count * Math.Log(each.Variance)));
        var weights = factor.Solve(directions);
        var jacobian = Matrix<double>.Build.DenseOfRowArrays(changes).TransposeThisAndMultiply(weights);
        var (errors, sizes) = ((variance * (1 - directions.TransposeThisAndMultiply(weights).Diagonal())).PointwiseAbs().PointwiseSqrt(), jacobian.ColumnNorms(2));

        // An effect that is lost in its error is none, and need only be known to be small.
        return (
            jacobian.MapIndexed((_, k, slope) => sizes[k] > LostInError * errors[k] ? slope : 0),
            errors.Select((error, k) => error / Math.Max(sizes[k], LeastEffect * sizes.Maximum())).Max());

        Matrix<double> Kernel(double length, double rounding) => Matrix<double>.Build.Dense(sites.Count, sites.Count, (i, j) =>
        {
            var dot = cosines[i, j] * distances[i] * distances[j] / (length * length);
            var own = (cosines[i, j] * (1 + dot + (dot * dot))) + (i == j ? Math.Pow(distances[i] / length, 6) + Math.Pow(rounding / distances[i], 2) : 0);
            return i == j ? own * (1 + 1e-12) : own;
        });
    }

    private List<(double[] Offset, double[] Residuals)> Thinned()
    {
        var kept = new List<(double[] Offset, double[] Residuals)>();
        foreach (var site in _sites.OrderBy(site => VectorSums.Length(site.Offset)))
        {
            var distance = VectorSums.Length(site.Offset);
            kept.AddRange(distance > Nearest && kept.TrueForAll(other => FarthestPoints.SquaredGap(site.Offset, other.Offset) > Math.Pow(Spacing * distance, 2)) ? [site] : []);
        }

        // The nearest half tell the slope, and the rest are thinned over all further distances.
        return kept.Count <= Most ? kept : [.. kept.Where((_, i) => i < Most / 2 || i % (int)Math.Ceiling((kept.Count - (Most / 2.0)) / (Most / 2)) == 0)];
    }
}
