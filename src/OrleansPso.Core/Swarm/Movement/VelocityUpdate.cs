using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Movement;

/// <summary>
/// v ← w·v + c1·r1·(p − x) + c2·r2·(g − x) (Shi and Eberhart 1998).
/// The vector and scalar forms do the same operations in the same order, unfused, so that they agree to the bit.
/// </summary>
internal static class VelocityUpdate
{
    public static void PerDimension(ParticleState state, double[] lBest, Weights weights, RandomStream random)
    {
        var v = state.Velocity.Vectors();
        var x = state.Position.Vectors()[..v.Length];
        var p = state.BestPosition.Vectors()[..v.Length];
        var g = lBest.Vectors()[..v.Length];
        for (var i = 0; i < v.Length; i++)
        {
            random.NextPairs(out var r1, out var r2);
            v[i] = (weights.Inertia * v[i]) + (weights.Cognitive * r1 * (p[i] - x[i])) + (weights.Social * r2 * (g[i] - x[i]));
        }

        for (var d = v.Length * Vector<double>.Count; d < lBest.Length; d++)
        {
            UpdateOne(state, lBest, weights, d, random.NextPair());
        }
    }

    public static void PerParticle(ParticleState state, double[] lBest, Weights weights, RandomStream random)
    {
        var pair = random.NextPair();
        for (var d = 0; d < lBest.Length; d++)
        {
            UpdateOne(state, lBest, weights, d, pair);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateOne(ParticleState state, double[] lBest, Weights weights, int d, (double First, double Second) r)
    {
        var (v, x, p, g) = (state.Velocity[d], state.Position[d], state.BestPosition[d], lBest[d]);
        state.Velocity[d] = (weights.Inertia * v) + (weights.Cognitive * r.First * (p - x)) + (weights.Social * r.Second * (g - x));
    }
}
