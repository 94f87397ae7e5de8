using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Numerics.Lanes;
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
    public double Limit(int dimension, double velocity) => new OneLane(velocity).Within(new(_limits[dimension])).Value;

    /// <summary>Updates the velocity, limits it and steps by it. False if that left the bounds, and <see cref="Confine"/> must follow.</summary>
    public bool Step<TUpdate>(double[] position, double[] velocity, in TUpdate update)
        where TUpdate : struct, IVelocityUpdate =>
        position.Length != _limits.Length || velocity.Length != _limits.Length ? throw new ArgumentException("The particle is of another space.")
        : Vector512.IsHardwareAccelerated && position.Length >= EightLanes.Count ? StepBy<EightLanes, TUpdate>(ref position[0], ref velocity[0], update)
        : Vector.IsHardwareAccelerated && position.Length >= VectorLanes.Count ? StepBy<VectorLanes, TUpdate>(ref position[0], ref velocity[0], update)
        : StepBy<OneLane, TUpdate>(ref position[0], ref velocity[0], update);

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

    /// <summary>Not inlined, which leaves the compiler's whole budget to the many small calls in it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool StepBy<T, TUpdate>(ref double position, ref double velocity, in TUpdate update)
        where T : struct, ILanes<T>
        where TUpdate : struct, IVelocityUpdate
    {
        var (rule, timeStep, outside) = (update, T.Of(_timeStep), T.Of(0));
        ref var limits = ref _limits[0];
        ref var lower = ref _lower[0];
        ref var upper = ref _upper[0];

        // The last lanes may overlap those before them, so they are read before those are written.
        var last = _limits.Length - T.Count;
        var (lastX, lastV) = (T.Load(ref position, last), T.Load(ref velocity, last));
        for (var next = 0; next < last + T.Count; next += T.Count)
        {
            var (d, x, v) = next < last ? (next, T.Load(ref position, next), T.Load(ref velocity, next)) : (last, lastX, lastV);
            v = rule.From(d, x, v).Within(T.Load(ref limits, d));
            x += timeStep * v;
            v.Store(ref velocity, d);
            x.Store(ref position, d);
            outside |= x.Outside(T.Load(ref lower, d), T.Load(ref upper, d));
        }

        return outside.IsClear;
    }
}
