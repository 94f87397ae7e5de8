using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrleansPso;

/// <summary>
/// v ← w·v + c1·r1·(p − x) + c2·r2·(g − x) (Shi and Eberhart 1998).
/// The vector and scalar forms do the same operations in the same order, unfused, so that they agree to the bit.
/// </summary>
internal static class VelocityUpdate
{
    public static void PerDimension(ParticleState state, double[] guide, Weights weights, RandomStream random)
    {
        var velocity = state.Velocity;
        var last = velocity.Length - Vector512<double>.Count;
        if (last < 0 || !Vector128.IsHardwareAccelerated)
        {
            for (var d = 0; d < velocity.Length; d++)
            {
                velocity[d] = One(state, guide, weights, d, random.NextPair());
            }

            return;
        }

        // The last eight may overlap the eight before them, so they are worked out first, from the old velocity.
        var tail = Eight(state, guide, weights, last, random);
        for (var d = 0; d < last; d += Vector512<double>.Count)
        {
            Eight(state, guide, weights, d, random).CopyTo(velocity, d);
        }

        tail.CopyTo(velocity, last);
    }

    public static void PerParticle(ParticleState state, double[] guide, Weights weights, RandomStream random)
    {
        var pair = random.NextPair();
        for (var d = 0; d < state.Velocity.Length; d++)
        {
            state.Velocity[d] = One(state, guide, weights, d, pair);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double One(ParticleState state, double[] guide, Weights weights, int d, (double First, double Second) r)
    {
        var x = state.Position[d];
        return (weights.Inertia * state.Velocity[d])
            + (weights.Cognitive * r.First * (state.BestPosition[d] - x))
            + (weights.Social * r.Second * (guide[d] - x));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Eight(ParticleState state, double[] guide, Weights weights, int d, RandomStream random)
    {
        random.PeekPairs(d, out var first, out var second);
        var x = Vector512.Create(state.Position, d);
        return (weights.Inertia * Vector512.Create(state.Velocity, d))
            + (weights.Cognitive * first * (Vector512.Create(state.BestPosition, d) - x))
            + (weights.Social * second * (Vector512.Create(guide, d) - x));
    }
}
