using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Adaptive;

/// <summary>The standard move, except that the best particle tries a polynomial mutation of its best (Deb and Goyal 1996).</summary>
internal sealed class ElitistRule(SwarmSetup setup) : MoveRule(setup)
{
    private readonly StandardRule _standard = new(setup);

    /// <summary>Moves a value within its bounds: down for a <paramref name="draw"/> below ½, else up. A high index keeps it close.</summary>
    public static double Mutate(double value, double lower, double upper, double index, double draw)
    {
        var width = upper - lower;
        var (room, direction, u) = draw < 0.5 ? (value - lower, -1, 2 * draw) : (upper - value, 1, 2 * (1 - draw));
        var share = 1 - Math.Pow(u + ((1 - u) * Math.Pow(1 - (room / width), index + 1)), 1 / (index + 1));
        return Math.Clamp(value + (direction * share * width), lower, upper);
    }

    public override void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest)
    {
        _standard.Move(state, parameters, lBest);
        if (state.Index == parameters.Adapted[SpreadAdaptation.Elite] && Setup.Metric.FreeDimensions > 0)
        {
            MutateBest(state);
        }
    }

    /// <summary>Mutates each variable with probability 1/D, and one at random if that left them all alone.</summary>
    private void MutateBest(ParticleState state)
    {
        var random = Setup.RandomFor(state, Purpose.Mutation);
        var (lower, upper, free) = (Setup.Space.Lower, Setup.Space.Upper, Setup.Metric.FreeDimensions);
        var index = random.NextDouble(5, 30);
        var (fallback, seen, mutated) = (0, 0, false);
        state.BestPosition.AsSpan().CopyTo(state.Position);
        for (var d = 0; d < lower.Length; d++)
        {
            if (lower[d] == upper[d])
            {
                continue;
            }

            fallback = random.NextInt(++seen) == 0 ? d : fallback;
            if (random.NextInt(free) == 0)
            {
                MutateAt(d);
            }
        }

        if (!mutated)
        {
            MutateAt(fallback);
        }

        void MutateAt(int d) => (state.Position[d], mutated) = (Mutate(state.Position[d], lower[d], upper[d], index, random.NextDouble()), true);
    }
}
