namespace OrleansPso.Core.Numerics;

/// <summary>
/// The point of a polyhedron that is nearest to a target, by a dual active-set method: it begins at the target, and takes in
/// the most violated inequality while letting go of those whose multipliers fall to 0.
/// </summary>
internal sealed class LeastDistance
{
    // As shares of a unit normal, and of the lengths involved.
    private const double Dependent = 1e-9;
    private const double Rounding = 1e-14;

    private readonly double[][] _normals;
    private readonly double[] _limits;
    private readonly double[] _multipliers;
    private readonly List<int> _active = [];

    // The QR factors of the active normals: an orthonormal basis, and each normal's coordinates in it.
    private readonly List<double[]> _basis = [];
    private readonly List<double[]> _coordinates = [];

    private LeastDistance(double[] target, double[][] normals, double[] limits) =>
        (Point, _normals, _limits, _multipliers) = ([.. target], normals, limits, new double[limits.Length]);

    private double[] Point { get; }

    /// <summary>Null if no point has normal·point ≤ limit for every inequality. No normal is 0.</summary>
    public static (double[] Point, double[] Multipliers)? Solve(double[] target, IReadOnlyList<double[]> normals, IReadOnlyList<double> limits)
    {
        double[] lengths = [.. normals.Select(normal => VectorSums.Length(normal))];
        var solver = new LeastDistance(target, [.. normals.Select((normal, i) => Rows.Scaled(1 / lengths[i], normal))], [.. limits.Select((limit, i) => limit / lengths[i])]);
        for (var turns = 4 * (limits.Count + 1); turns > 0 && solver.MostViolated() is { } violated; turns--)
        {
            if (!solver.TryActivate(violated))
            {
                return null;
            }
        }

        return (solver.Point, [.. solver._multipliers.Select((multiplier, i) => multiplier / lengths[i])]);
    }

    private double Excess(int i) => VectorSums.Dot(_normals[i], Point) - _limits[i];

    private int? MostViolated()
    {
        var (worst, most) = ((int?)null, Rounding * VectorSums.Length(Point));
        for (var i = 0; i < _limits.Length; i++)
        {
            (worst, most) = Excess(i) is var excess && excess > most && !_active.Contains(i) ? (i, excess) : (worst, most);
        }

        return worst;
    }

    private bool TryActivate(int added)
    {
        while (true)
        {
            var (free, coordinates) = Split(_normals[added]);
            var (shares, room) = (InActiveNormals(coordinates), VectorSums.Dot(free, free));
            var (step, blocking) = (room > Dependent * Dependent ? Excess(added) / room : double.PositiveInfinity, -1);
            for (var k = 0; k < shares.Length; k++)
            {
                (step, blocking) = shares[k] > Dependent && _multipliers[_active[k]] / shares[k] is var most && most < step ? (most, k) : (step, blocking);
            }

            if (!double.IsFinite(step))
            {
                return false;
            }

            Rows.Add(-step, free, Point);
            _multipliers[added] += step;
            for (var k = 0; k < shares.Length; k++)
            {
                _multipliers[_active[k]] = k == blocking ? 0 : Math.Max(0, _multipliers[_active[k]] - (step * shares[k]));
            }

            if (blocking < 0)
            {
                Append(added);
                return true;
            }

            Release(blocking);
        }
    }

    /// <summary>The part of a normal that is at right angles to the active ones, and the rest in the basis.</summary>
    private (double[] Free, double[] Coordinates) Split(double[] normal)
    {
        var (free, coordinates) = (normal.AsSpan().ToArray(), new double[_basis.Count]);
        for (var k = 0; k < coordinates.Length; k++)
        {
            coordinates[k] = VectorSums.Dot(_basis[k], free);
            Rows.Add(-coordinates[k], _basis[k], free);
        }

        return (free, coordinates);
    }

    private double[] InActiveNormals(double[] coordinates)
    {
        for (var k = coordinates.Length - 1; k >= 0; k--)
        {
            coordinates[k] /= _coordinates[k][k];
            Rows.Add(-coordinates[k], _coordinates[k], coordinates.AsSpan(0, k));
        }

        return coordinates;
    }

    private void Append(int inequality)
    {
        var (free, coordinates) = Split(_normals[inequality]);
        var length = VectorSums.Length(free);
        _active.Add(inequality);
        _basis.Add(Rows.Scaled(1 / length, free));
        _coordinates.Add([.. coordinates, length]);
    }

    private void Release(int place)
    {
        var later = _active[(place + 1)..];
        _active.RemoveRange(place, later.Count + 1);
        _basis.RemoveRange(place, later.Count + 1);
        _coordinates.RemoveRange(place, later.Count + 1);
        later.ForEach(Append);
    }
}
