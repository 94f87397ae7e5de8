using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>How well the points around a place cover each direction from it. Nearer points count for more.</summary>
internal sealed class Coverage(int rank)
{
    // Opposite points tell the curvature, so they cover a direction less than those on the same side.
    private const double SameSide = 0.5;

    // Going all the way would give the same few directions each time, and the curvature needs many.
    private const int Turns = 3;

    private readonly double[] _spread = new double[rank * rank];
    private readonly double[] _side = new double[rank];

    public void Add(double[] offset)
    {
        var weight = Math.Pow(1 + VectorSums.Dot(offset, offset), -2);
        Rows.AddSquare(weight, offset, _spread);
        Rows.Add(weight * SameSide, offset, _side);
    }

    /// <summary>The direction has length 1.</summary>
    public double Along(double[] direction) => VectorSums.Dot(direction, SpreadAlong(direction)) + VectorSums.Dot(direction, _side);

    /// <summary>Turns a direction toward less coverage, by gradient steps on the unit sphere.</summary>
    public double[] Lessened(double[] direction)
    {
        // Short of the step that could cancel a direction.
        var rate = 0.9 / (VectorSums.Length(_spread) + VectorSums.Length(_side));
        direction = Rows.Scaled(1 / VectorSums.Length(direction), direction);
        for (var turn = 0; turn < Turns && double.IsFinite(rate); turn++)
        {
            Rows.Add(-rate, SpreadAlong(direction), direction);
            Rows.Add(-rate / 2, _side, direction);
            direction = Rows.Scaled(1 / VectorSums.Length(direction), direction);
        }

        return direction;
    }

    private double[] SpreadAlong(double[] direction)
    {
        var product = new double[rank];
        for (var k = 0; k < rank; k++)
        {
            product[k] = VectorSums.Dot(_spread.AsSpan(k * rank, rank), direction);
        }

        return product;
    }
}
