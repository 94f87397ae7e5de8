using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>Where particles begin.</summary>
internal static class Placement
{
    /// <summary>The start point that the particle's present move goes to, if any. Starts beyond the swarm's size go to its next iterations.</summary>
    public static double[]? StartFor(SwarmSetup setup, ParticleState state)
    {
        var turn = ((state.Iteration - 1) * setup.Particles) + state.Index;
        return turn < setup.Starts.Count ? setup.Starts[(int)turn] : null;
    }

    /// <summary>Draws a position, and a velocity that leads half way to another random one.</summary>
    public static void Draw(SwarmSetup setup, ParticleState state)
    {
        var random = setup.RandomFor(state, Purpose.Placement);
        var (lower, upper) = (setup.Space.Lower, setup.Space.Upper);
        for (var d = 0; d < lower.Length; d++)
        {
            var share = random.NextDouble();
            if (setup.Settings.Initialization == Initialization.LatinHypercube)
            {
                var strata = setup.RandomFor(d, state.Iteration, Purpose.Strata);
                share = (Shuffle.PlaceOf(state.Index, setup.Particles, strata) + share) / setup.Particles;
            }

            state.Position[d] = Math.Min(lower[d] + ((upper[d] - lower[d]) * share), upper[d]);
            state.Velocity[d] = setup.Flight.Limit(d, (random.NextDouble(lower[d], upper[d]) - state.Position[d]) / 2);
        }
    }
}
