using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>Where particles begin.</summary>
internal static class Placement
{
    /// <summary>Draws a position, and a velocity that leads half way to another random one.</summary>
    public static void Draw(SwarmSetup setup, ParticleState state, int swarmSize)
    {
        var random = setup.RandomFor(state, Purpose.Placement);
        var (lower, upper) = (setup.Space.Lower, setup.Space.Upper);
        for (var d = 0; d < lower.Length; d++)
        {
            var share = random.NextDouble();
            if (setup.Settings.Initialization == Initialization.LatinHypercube)
            {
                var strata = setup.RandomFor(d, state.Iteration, Purpose.Strata);
                share = (Shuffle.PlaceOf(state.Index, swarmSize, strata) + share) / swarmSize;
            }

            state.Position[d] = Math.Min(lower[d] + ((upper[d] - lower[d]) * share), upper[d]);
            state.Velocity[d] = setup.PositionUpdate.Limit(d, (random.NextDouble(lower[d], upper[d]) - state.Position[d]) / 2);
        }
    }
}
