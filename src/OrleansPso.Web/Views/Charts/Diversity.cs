using OrleansPso.Core.Space;

namespace OrleansPso.Web.Views.Charts;

/// <summary>How far a swarm is spread: the root of the mean variance of its variables, each with its range scaled to 1.</summary>
internal static class Diversity
{
    public static IEnumerable<int> VaryingColumns(SearchSpace space) =>
        Enumerable.Range(0, Math.Min(space.Dimensions, Visit.MostColumns)).Where(column => space.VariableAt(column).Scale.Count > 1);

    public static double Of(SearchSpace space, IReadOnlyList<double[]> points) => points.Count == 0
        ? 0
        : Math.Sqrt(VaryingColumns(space).Select(column => Variance(space.VariableAt(column), [.. points.Select(point => point[column])])).DefaultIfEmpty().Average());

    // A variance is half the mean squared distance of a pair, and two unordered values are 0 or 1 apart.
    private static double Variance(Variable variable, double[] values)
    {
        if (!variable.IsOrdered)
        {
            return (1 - (values.CountBy(value => value).Sum(group => (double)group.Value * group.Value) / values.Length / values.Length)) / 2;
        }

        // Offsets from one of the values keep the digits of a swarm that has contracted.
        var (scale, origin) = (variable.Scale, variable.Scale.Encode(values[0]));
        var offsets = Array.ConvertAll(values, value => (scale.Encode(value) - origin) / (scale.Upper - scale.Lower));
        var mean = offsets.Average();
        return offsets.Average(offset => (offset - mean) * (offset - mean));
    }
}
