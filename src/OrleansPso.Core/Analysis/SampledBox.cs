using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Analysis;

/// <summary>The box that some results span, and an even choice of them. Results crowd around the best, and a model of them all would know of little else.</summary>
internal sealed class SampledBox
{
    // As a share of the box's side. Nearer results are twins: one would give the other away when it is held out.
    private const double LeastGap = 0.04;

    public SampledBox(SearchSpace space, IReadOnlyList<(double[] Point, Observation Result)> results, int most)
    {
        Space = space;
        Lower = [.. space.Lower.Select((_, d) => results.Min(each => each.Result.Position[d]))];
        Upper = [.. space.Lower.Select((_, d) => results.Max(each => each.Result.Position[d]))];
        Columns = [.. Enumerable.Range(0, space.Dimensions).Where(d => Lower[d] < Upper[d])];
        IsLabel = Array.ConvertAll(Columns, d => !space.VariableAt(d).IsOrdered);
        var places = results.Select(each => Features(each.Result.Position)).ToList();
        var chosen = FarthestPoints.Of(places, [], most, 2 * LeastGap);
        (Even, Sites) = (chosen.ConvertAll(i => results[i]), chosen.ConvertAll(i => places[i]));
    }

    public SearchSpace Space { get; }

    /// <summary>Of positions.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The dimensions in which the results differ.</summary>
    public int[] Columns { get; }

    /// <summary>For each of those, whether its values are only ever equal or not.</summary>
    public bool[] IsLabel { get; }

    /// <summary>The furthest apart first.</summary>
    public List<(double[] Point, Observation Result)> Even { get; }

    /// <summary>The <see cref="Features"/> of those.</summary>
    public List<double[]> Sites { get; }

    /// <summary>With fewer, a model could not even tell each variable's slope from its curvature.</summary>
    public int FewestSites => Math.Max(10, (2 * Columns.Length) + 4);

    /// <summary>One number for each of the columns: from −1 to 1 over the box, or a label's own.</summary>
    public double[] Features(double[] position) =>
        [.. Columns.Select((d, k) => IsLabel[k] ? position[d] : (2 * (position[d] - Lower[d]) / (Upper[d] - Lower[d])) - 1)];

    /// <summary>The same for a position that no result has, which is first made a valid point.</summary>
    public double[] FeaturesNear(double[] position)
    {
        var point = new double[position.Length];
        Space.Decode(position, point);
        return Features(Observation.At(Space, point, default).Position);
    }

    /// <summary>Anywhere in the box. Each value of a discrete variable is as likely as any other.</summary>
    public double[] Draw(ref RandomStream random)
    {
        var position = Lower.AsSpan().ToArray();
        foreach (var d in Columns)
        {
            var scale = Space.VariableAt(d).Scale;
            position[d] = random.NextDouble(Lower[d] - (scale.Step > 0 ? scale.SpacingAt(Lower[d]) / 2 : 0), Upper[d] + (scale.Step > 0 ? scale.SpacingAt(Upper[d]) / 2 : 0));
        }

        return position;
    }
}
