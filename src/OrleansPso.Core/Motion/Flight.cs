using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrleansPso;

/// <summary>The half of a move that all methods share: the velocity limit, x ← x + time_step·v, and the boundary rule.</summary>
internal sealed class Flight
{
    // Keeps a diverging velocity finite. Not a whole number of widths, or a periodic step would end where it began.
    private const double DivergenceLimit = 1000.618;

    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _limits;
    private readonly double _timeStep;
    private readonly Boundary _boundary;
    private readonly double _rebound;

    /// <summary><paramref name="rebound"/> is the share of its velocity with which a clamped coordinate turns back.</summary>
    public Flight(SearchSpace space, SwarmSettings settings, double rebound)
    {
        (_lower, _upper) = (space.Lower, space.Upper);
        _limits = [.. _upper.Zip(_lower, (upper, lower) => (upper - lower) * (settings.MaxVelocity ?? DivergenceLimit))];
        (_timeStep, _boundary, _rebound) = (settings.TimeStep, settings.Boundary, rebound);
    }

    /// <summary>A velocity, cut to the limit of its dimension. NaN becomes the limit.</summary>
    public double Limit(int dimension, double velocity)
    {
        var limit = _limits[dimension];
        velocity = velocity < limit ? velocity : limit;
        return velocity > -limit ? velocity : -limit;
    }

    /// <summary>Limits the velocity and steps by it. False if that left the bounds, and <see cref="Confine"/> must follow.</summary>
    public bool Step(double[] position, double[] velocity)
    {
        var last = position.Length - Vector512<double>.Count;
        if (last < 0 || !Vector128.IsHardwareAccelerated)
        {
            return StepOneByOne(position, velocity);
        }

        // The last eight may overlap the eight before them, so they are read before anything is written.
        var tail = Vector512.Create(position, last);
        var outside = Vector512<double>.Zero;
        for (var d = 0; d < last; d += Vector512<double>.Count)
        {
            outside |= StepEight(Vector512.Create(position, d), position, velocity, d);
        }

        outside |= StepEight(tail, position, velocity, last);
        return outside.AsUInt64() == Vector512<ulong>.Zero;
    }

    /// <summary>Applies the boundary rule to each coordinate that is outside its bounds.</summary>
    public void Confine(Span<double> position, Span<double> velocity, ref RandomStream random)
    {
        for (var d = 0; d < position.Length; d++)
        {
            if (position[d] < _lower[d] || position[d] > _upper[d])
            {
                (position[d], velocity[d]) = _boundary switch
                {
                    Boundary.Reflect => BoundaryRules.Reflect(position[d], velocity[d], _lower[d], _upper[d]),
                    Boundary.Periodic => (BoundaryRules.Wrap(position[d], _lower[d], _upper[d]), velocity[d]),
                    Boundary.Discard => (random.NextDouble(_lower[d], _upper[d]), 0),
                    _ => (position[d] < _lower[d] ? _lower[d] : _upper[d], -_rebound * velocity[d]),
                };
            }
        }
    }

    private bool StepOneByOne(double[] position, double[] velocity)
    {
        var inside = true;
        for (var d = 0; d < position.Length; d++)
        {
            velocity[d] = Limit(d, velocity[d]);
            position[d] += _timeStep * velocity[d];
            inside &= position[d] >= _lower[d] && position[d] <= _upper[d];
        }

        return inside;
    }

    /// <summary>Returns a mask of the lanes that left the bounds. Selects, since the minimum of NaN or ±0 varies by instruction set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> StepEight(Vector512<double> x, double[] position, double[] velocity, int d)
    {
        var limit = Vector512.Create(_limits, d);
        var v = Vector512.Create(velocity, d);
        v = Vector512.ConditionalSelect(Vector512.LessThan(v, limit), v, limit);
        v = Vector512.ConditionalSelect(Vector512.GreaterThan(v, -limit), v, -limit);
        x += _timeStep * v;
        v.CopyTo(velocity, d);
        x.CopyTo(position, d);
        return Vector512.LessThan(x, Vector512.Create(_lower, d)) | Vector512.GreaterThan(x, Vector512.Create(_upper, d));
    }
}
