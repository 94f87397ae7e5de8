using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>
/// Every residual and constraint around a centre, and from them the sum of squares. That needs only the inner products of the sites'
/// changes from the centre, so after those the number of residuals costs nothing. Immutable.
/// </summary>
internal sealed class ResidualModel
{
    private readonly TaylorKernel _kernel;
    private readonly double[] _gram;

    // For each site, the inner product of its change with the centre's residuals.
    private readonly double[] _overlaps;

    public ResidualModel(TaylorKernel kernel, double[] gram, Observation centre, List<Observation> sites)
    {
        _kernel = kernel;
        _gram = gram;

        _overlaps = [.. sites.Select((site, i) => OverlapOf(centre, site, gram[(i * sites.Count) + i]))];
        var slopes = kernel.SlopesAt(new double[kernel.Rank]);
        Constraints = [.. centre.Outcome.Constraints.Select((excess, c) =>
        {
            double[] changes = [.. sites.Select(site => site.Outcome.Constraints[c] - excess)];
            return new Quadratic(excess, GradientOf(changes, slopes), kernel.HessianOf(changes));
        })];
    }

    /// <summary>Those over outputs.</summary>
    public Quadratic[] Constraints { get; }

    /// <summary>The inner products of the sites' changes from the centre, row by row.</summary>
    public static double[] GramOf(Observation centre, List<Observation> sites)
    {
        var changes = sites.ConvertAll(site => Rows.Difference(site.Outcome.Residuals, centre.Outcome.Residuals));
        var gram = new double[sites.Count * sites.Count];
        for (var i = 0; i < sites.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                gram[(i * sites.Count) + j] = gram[(j * sites.Count) + i] = VectorSums.Dot(changes[i], changes[j]);
            }
        }

        return gram;
    }

    /// <summary>By how much the sum of squares is higher at a place than at the centre.</summary>
    public double RiseTo(double[] place)
    {
        var weights = _kernel.WeightsAt(place);
        return VectorSums.Dot(weights, _overlaps) + VectorSums.Dot(weights, OverlapsFor(weights));
    }

    /// <summary>
    /// The sum of squares as the quadratic that it is near a place.
    /// Gauss-Newton leaves out the residuals' own curvature, which matters only where they stay large.
    /// </summary>
    public Quadratic ExpandedAt(double[] place, bool withCurvature)
    {
        var weights = _kernel.WeightsAt(place);
        var slopes = _kernel.SlopesAt(place);
        var overlaps = Rows.Scaled(2, OverlapsFor(weights));
        var hessian = withCurvature ? _kernel.HessianOf(overlaps) : new double[place.Length * place.Length];
        for (var k = 0; k < place.Length; k++)
        {
            var image = Rows.Times(_gram, slopes[k]);
            for (var j = 0; j <= k; j++)
            {
                hessian[(k * place.Length) + j] = hessian[(j * place.Length) + k] += 2 * VectorSums.Dot(slopes[j], image);
            }
        }

        return new(0, Rows.Difference(GradientOf(overlaps, slopes), Rows.Times(hessian, place)), hessian);
    }

    private static double[] GradientOf(double[] changes, double[][] slopes) => Array.ConvertAll(slopes, slope => VectorSums.Dot(slope, changes));

    /// <summary>
    /// The values give it as well as the residuals do. Where those are a sketch, the values are nearer the truth for a small change,
    /// and lead to the exact optimum. For a large change the sketch is, since its errors in the two products then cancel.
    /// </summary>
    private static double OverlapOf(Observation centre, Observation site, double squaredChange)
    {
        var byValues = (site.Fitness.Value - centre.Fitness.Value - squaredChange) / 2;
        var byResiduals = VectorSums.Dot(centre.Outcome.Residuals, Rows.Difference(site.Outcome.Residuals, centre.Outcome.Residuals));
        return squaredChange == 0 ? byValues : double.Lerp(byValues, byResiduals, squaredChange / (squaredChange + centre.Fitness.Value));
    }

    /// <summary>For each site, the inner product of its change with the residuals that these weights predict.</summary>
    private double[] OverlapsFor(double[] weights)
    {
        var overlaps = Rows.Times(_gram, weights);
        Rows.Add(1, _overlaps, overlaps);
        return overlaps;
    }
}
