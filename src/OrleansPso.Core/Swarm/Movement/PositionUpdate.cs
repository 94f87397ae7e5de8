using System.Numerics;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>The half of a move that all methods share: the velocity limit, x ← x + time_step·v, and the boundary rule.</summary>
internal sealed class PositionUpdate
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
    public PositionUpdate(SearchSpace space, double? maxVelocity, double timeStep, Boundary boundary, double rebound)
    {
        (_lower, _upper) = (space.Lower, space.Upper);
        _limits = [.. _upper.Zip(_lower, (upper, lower) => (upper - lower) * (maxVelocity ?? DivergenceLimit))];
        (_timeStep, _boundary, _rebound) = (timeStep, boundary, rebound);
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
        var x = position.Vectors();
        var v = velocity.Vectors()[..x.Length];
        var limits = _limits.Vectors()[..x.Length];
        var lower = _lower.Vectors()[..x.Length];
        var upper = _upper.Vectors()[..x.Length];
        var outside = Vector<long>.Zero;
        for (var i = 0; i < x.Length; i++)
        {
            // Selects, because the fast minimum and maximum treat NaN and ±0 differently from one instruction set to the next.
            var (step, limit) = (v[i], limits[i]);
            step = Vector.ConditionalSelect(Vector.LessThan(step, limit), step, limit);
            step = Vector.ConditionalSelect(Vector.GreaterThan(step, -limit), step, -limit);
            var moved = x[i] + (_timeStep * step);
            (x[i], v[i]) = (moved, step);
            outside |= Vector.LessThan(moved, lower[i]) | Vector.GreaterThan(moved, upper[i]);
        }

        var inside = outside == Vector<long>.Zero;
        for (var d = x.Length * Vector<double>.Count; d < position.Length; d++)
        {
            velocity[d] = Limit(d, velocity[d]);
            position[d] += _timeStep * velocity[d];
            inside &= position[d] >= _lower[d] && position[d] <= _upper[d];
        }

        return inside;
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
}
