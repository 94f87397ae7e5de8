using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>
/// A normal distribution over the ordered dimensions: a centre, a spread in each, and their correlations. Immutable.
/// An <em>offset</em> is a difference of positions in units of the spreads, with one entry for each ordered dimension.
/// </summary>
internal sealed record SearchDistribution(Layout Layout, double[] Centre, double[] Spreads, Correlations Correlations)
{
    public int Rank => Spreads.Length;

    /// <summary>Without correlations. The spreads are given for every dimension of a position.</summary>
    public static SearchDistribution Uncorrelated(Layout layout, double[] centre, double[] spreads) =>
        new(layout, centre, Array.ConvertAll(layout.Ordered, d => Math.Max(spreads[d], SpreadLimits.Least(layout, centre, d))), Correlations.None(layout.Ordered.Length));

    public static SearchDistribution Read(BinaryReader reader, Layout layout) => new(layout, reader.ReadDoubles(), reader.ReadDoubles(), Correlations.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Centre);
        writer.WriteDoubles(Spreads);
        Correlations.Write(writer);
    }

    /// <summary>The distribution has no say in labels, so a position to draw around takes them from another.</summary>
    public double[] CentreWithLabelsOf(double[] position)
    {
        var centre = position.AsSpan().ToArray();
        foreach (var d in Layout.Ordered)
        {
            centre[d] = Centre[d];
        }

        return centre;
    }

    /// <summary>A position near another, which may be outside the bounds. With a scale of 1 it scatters as the distribution does.</summary>
    public double[] Draw(double[] around, double scale, ref RandomStream random)
    {
        Span<double> along = stackalloc double[Rank], offset = stackalloc double[Rank];
        for (var k = 0; k < Rank; k++)
        {
            along[k] = scale * Correlations.Lengths[k] * random.NextNormal();
        }

        Correlations.FromAxes(along, offset);
        return Displaced(around, offset);
    }

    public double[] Displaced(double[] from, ReadOnlySpan<double> offset)
    {
        var position = from.AsSpan().ToArray();
        for (var k = 0; k < Rank; k++)
        {
            position[Layout.Ordered[k]] += offset[k] * Spreads[k];
        }

        return position;
    }

    public void Offset(double[] from, double[] to, Span<double> offset)
    {
        for (var k = 0; k < Rank; k++)
        {
            var d = Layout.Ordered[k];
            offset[k] = (to[d] - from[d]) / Spreads[k];
        }
    }

    /// <summary>An offset in the coordinates in which the distribution is a standard normal distribution.</summary>
    public void Whiten(ReadOnlySpan<double> offset, Span<double> whitened)
    {
        Correlations.ToAxes(offset, whitened);
        for (var k = 0; k < Rank; k++)
        {
            whitened[k] /= Correlations.Lengths[k];
        }
    }

    /// <summary>The offset that has these whitened coordinates.</summary>
    public double[] Unwhiten(ReadOnlySpan<double> whitened)
    {
        var (along, offset) = (whitened.ToArray(), new double[Rank]);
        for (var k = 0; k < Rank; k++)
        {
            along[k] *= Correlations.Lengths[k];
        }

        Correlations.FromAxes(along, offset);
        return offset;
    }

    /// <summary>For each ordered dimension, how its offset changes with the whitened coordinates.</summary>
    public double[][] OffsetGradients()
    {
        var (gradients, unit) = (new double[Rank][], new double[Rank]);
        for (var k = 0; k < Rank; k++)
        {
            (gradients[k], unit[k]) = (new double[Rank], 1);
            Correlations.ToAxes(unit, gradients[k]);
            (gradients[k], unit[k]) = ([.. gradients[k].Zip(Correlations.Lengths, (along, length) => along * length)], 0);
        }

        return gradients;
    }

    /// <summary>A position in those coordinates.</summary>
    public double[] Whitened(double[] position)
    {
        Span<double> offset = stackalloc double[Rank];
        var whitened = new double[Rank];
        Offset(Centre, position, offset);
        Whiten(offset, whitened);
        return whitened;
    }

    /// <summary>The squared Mahalanobis distance from the centre. That of a draw is <see cref="Rank"/> on average.</summary>
    public double SquaredDistance(double[] position)
    {
        Span<double> offset = stackalloc double[Rank], whitened = stackalloc double[Rank];
        Offset(Centre, position, offset);
        Whiten(offset, whitened);
        return VectorSums.Dot(whitened, whitened);
    }
}
