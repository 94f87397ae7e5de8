using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Analysis;

/// <summary>The results with residuals around a fit's best point, a few at each distance from it, and the Jacobian that they show.</summary>
internal sealed class ResidualSites(SwarmSetup setup, double[] best)
{
    /// <summary>For one fit.</summary>
    public const int Most = 160;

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

    private List<ResidualSite> _sites = [];

    /// <summary>The reals that are active at the best. All else is held as it is there.</summary>
    public int[] Parameters { get; } =
        [.. Enumerable.Range(0, best.Length).Where(d => setup.Metric.Widths[d] > 0 && setup.Space.VariableAt(d) is { IsOrdered: true, Step: 0 } && setup.Space.ActiveAt(best)?[d] != false)];

    /// <summary>Ever more of the first sites, and at last all. There are none unless the sites outnumber the parameters.</summary>
    public static IEnumerable<List<ResidualSite>> Neighborhoods(List<ResidualSite> nearestFirst, int parameters)
    {
        for (var count = (2 * parameters) + 2; nearestFirst.Count > parameters && count < nearestFirst.Count * 3 / 2; count = count * 3 / 2)
        {
            yield return nearestFirst[..Math.Min(count, nearestFirst.Count)];
        }
    }

    /// <summary>At most so many, as evenly over a measure of distance as they allow. The nearest come first.</summary>
    public static List<ResidualSite> Spread(IEnumerable<ResidualSite> sites, int most, Func<ResidualSite, double> distanceOf)
    {
        var kept = sites.Select(site => (Site: site, Distance: distanceOf(site))).OrderBy(each => each.Distance).ToList();
        while (kept.Count > most)
        {
            var mostCrowded = Enumerable.Range(1, kept.Count - 2).MinBy(i => kept[i + 1].Distance - kept[i - 1].Distance);
            kept.RemoveAt(mostCrowded);
        }

        return kept.ConvertAll(each => each.Site);
    }

    public void Add(Observation result)
    {
        var isComparable = Enumerable.Range(0, best.Length).Except(Parameters).All(d => result.Position[d] == best[d]);
        if (result.Outcome.Residuals.Count == 0 || !isComparable)
        {
            return;
        }

        var offset = Array.ConvertAll(Parameters, d => (result.Position[d] - best[d]) * setup.Metric.InverseWidths[d]);
        _sites.Add(new(offset, result.Outcome.Residuals.ToArray()));
        if (_sites.Count > 3 * Most)
        {
            // Under noise the nearest tell the least, and two sites side by side tell more than one.
            _sites = setup.Shape.IsNoisy ? Spread(_sites.Where(IsApart), 2 * Most, site => Math.Log(VectorSums.Length(site.Offset))) : Thinned();
        }
    }

    /// <summary>Those that have so many residuals.</summary>
    public List<ResidualSite> WithLength(int length) => _sites.FindAll(site => IsApart(site) && site.Residuals.Length == length);

    /// <summary>
    /// How each residual changes over the whole range of each parameter; null if the sites leave that in doubt. Near sites suffer from
    /// rounding and far ones from curvature, so it tries ever more of the nearest, and takes the fit that expects the least error.
    /// </summary>
    public Matrix<double>? Jacobian(double[] atBest)
    {
        var sites = Thinned().FindAll(site => site.Residuals.Length == atBest.Length);
        Matrix<double>? best = null;
        var leastError = MostError;
        foreach (var near in Neighborhoods(sites, Parameters.Length))
        {
            var (jacobian, error) = Fit(near, atBest);
            if (error < leastError)
            {
                best = jacobian;
                leastError = error;
            }
        }

        return best;
    }

    private static bool IsApart(ResidualSite site) => VectorSums.Length(site.Offset) > Nearest;

    /// <summary>The changes are taken for a random cubic with rounding errors, of the length and rounding under which they are likeliest.</summary>
    private static (Matrix<double> Jacobian, double Error) Fit(List<ResidualSite> sites, double[] atBest)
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

    private List<ResidualSite> Thinned()
    {
        var kept = new List<ResidualSite>();
        foreach (var site in _sites.OrderBy(site => VectorSums.Length(site.Offset)))
        {
            var distance = VectorSums.Length(site.Offset);
            kept.AddRange(distance > Nearest && kept.TrueForAll(other => FarthestPoints.SquaredGap(site.Offset, other.Offset) > Math.Pow(Spacing * distance, 2)) ? [site] : []);
        }

        // The nearest half tell the slope, and the rest are thinned over all further distances.
        return kept.Count <= Most ? kept : [.. kept.Where((_, i) => i < Most / 2 || i % (int)Math.Ceiling((kept.Count - (Most / 2.0)) / (Most / 2)) == 0)];
    }
}
