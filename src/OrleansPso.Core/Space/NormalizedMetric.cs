namespace OrleansPso.Core.Space;

/// <summary>Measures between positions with every range scaled to 1.</summary>
internal sealed class NormalizedMetric
{
    public NormalizedMetric(SearchSpace space)
    {
        Widths = [.. space.Upper.Zip(space.Lower, (upper, lower) => upper - lower)];
        InverseWidths = Array.ConvertAll(Widths, width => double.IsFinite(1 / width) ? 1 / width : 0);
        FreeDimensions = Widths.Count(width => width > 0);
    }

    public double[] Widths { get; }

    /// <summary>0 for a variable that can't vary.</summary>
    public double[] InverseWidths { get; }

    /// <summary>The number of dimensions that can vary.</summary>
    public int FreeDimensions { get; }

    public double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var scales = InverseWidths;
        var sum = 0.0;
        for (var d = 0; d < scales.Length; d++)
        {
            var gap = (to[d] - from[d]) * scales[d];
            sum += gap * gap;
        }

        return Math.Sqrt(sum);
    }
}
