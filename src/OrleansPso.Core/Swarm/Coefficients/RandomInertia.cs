using OrleansPso.Core.Numerics;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>w = min + (max − min)·U(0, 1) + sigma·N(0, 1).</summary>
internal sealed class RandomInertia(InertiaRange range, double sigma) : Inertia
{
    public const double DefaultSigma = 0.3;

    public static PartKind<Inertia> Kind { get; } = new(
        "random",
        "Drawn for every step: evenly from min to max, plus normal noise.",
        [.. InertiaRange.Parameters, new("sigma", DefaultSigma, "The standard deviation of the noise.")],
        values => Random(values[0], values[1], values[2]));

    internal override double Weight(ParticleState state, long iteration, StepParameters parameters, long seed)
    {
        var random = new RandomStream(seed, state.Index, iteration, Purpose.Inertia);
        return range.At(random.NextDouble()) + (sigma * random.NextNormal());
    }
}
