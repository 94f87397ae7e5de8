using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>w = min + (max − min)·(f − f_best)/(f_mean − f_best) where f ≤ f_mean, else max. A failed or infeasible particle gets max.</summary>
internal sealed class FitnessInertia(InertiaRange range) : Inertia
{
    public static PartKind<Inertia> Kind { get; } = new(
        "fitness",
        "Low for the particles that did best in the last iteration, high for those at or behind the mean.",
        InertiaRange.Parameters,
        values => Fitness(values[0], values[1]));

    internal override double Weight(ParticleState state, long iteration, StepParameters parameters, long seed)
    {
        var (value, best, mean) = (state.Fitness.Value, parameters.BestValue, parameters.MeanValue);
        if (!state.Fitness.IsFeasible || !(value <= mean))
        {
            return range.Max;
        }

        // Where all values are equal, each is the best. Halves can't overflow.
        return range.At(value <= best ? 0 : ((value / 2) - (best / 2)) / Math.Max((mean / 2) - (best / 2), double.Epsilon));
    }
}
