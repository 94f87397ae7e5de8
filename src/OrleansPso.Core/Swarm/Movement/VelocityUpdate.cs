using System.Runtime.CompilerServices;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Numerics.Lanes;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>v ← w·v + c1·r1·(p − x) + c2·r2·(g − x) (Shi and Eberhart 1998). Dimension d takes the stream's pair number d as r1 and r2.</summary>
internal readonly struct VelocityUpdate(ParticleState state, double[] lBest, Weights weights, RandomStream random) : IVelocityUpdate
{
    private readonly double[] _pBest = AsLongAs(state.Position, state.BestPosition);
    private readonly double[] _lBest = AsLongAs(state.Position, lBest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T From<T>(int first, T position, T velocity)
        where T : struct, ILanes<T> => WithPair(first, first, position, velocity);

    /// <summary>Updates a velocity in a pass of its own, where all dimensions may share the first pair.</summary>
    public void Apply(bool hasOnePair)
    {
        var (position, velocity) = (state.Position, state.Velocity);
        for (var d = 0; d < position.Length; d++)
        {
            velocity[d] = WithPair<OneLane>(hasOnePair ? 0 : d, d, new(position[d]), new(velocity[d])).Value;
        }
    }

    /// <summary>Lanes are loaded without a check of their own.</summary>
    private static double[] AsLongAs(double[] position, double[] best) => best.Length == position.Length ? best : throw new ArgumentException("It is of another space.", nameof(best));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T WithPair<T>(int pair, int first, T x, T v)
        where T : struct, ILanes<T>
    {
        random.PairsFrom<T>(pair, out var r1, out var r2);
        var (p, g) = (T.Load(ref _pBest[0], first), T.Load(ref _lBest[0], first));
        return (T.Of(weights.Inertia) * v) + (T.Of(weights.Cognitive) * r1 * (p - x)) + (T.Of(weights.Social) * r2 * (g - x));
    }
}
