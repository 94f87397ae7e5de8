using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso;

/// <summary>The share of its velocity that a particle keeps from one step to the next. More explores, less settles.</summary>
public abstract class Inertia
{
    private protected Inertia()
    {
    }

    internal virtual bool NeedsBudget => false;

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator Inertia(double value) => Constant(value);

    /// <summary>One value throughout, from −10 to 10.</summary>
    public static Inertia Constant(double value) => new ConstantInertia(Check("swarm.inertia", value));

    /// <summary>Goes from <paramref name="start"/> to <paramref name="end"/> over the budget of evaluations or iterations.</summary>
    public static Inertia Linear(double start = LinearInertia.DefaultStart, double end = LinearInertia.DefaultEnd) =>
        new LinearInertia(Check("swarm.inertia.start", start), Check("swarm.inertia.end", end));

    /// <summary>Is <paramref name="min"/> for an iteration's best particle, and rises to <paramref name="max"/> at the mean value.</summary>
    public static Inertia Fitness(double min = InertiaRange.DefaultMin, double max = InertiaRange.DefaultMax) =>
        new FitnessInertia(new InertiaRange(min, max));

    /// <summary>Is drawn for every step: evenly from <paramref name="min"/> to <paramref name="max"/>, plus normal noise of deviation <paramref name="sigma"/>.</summary>
    public static Inertia Random(double min = InertiaRange.DefaultMin, double max = InertiaRange.DefaultMax, double sigma = RandomInertia.DefaultSigma) =>
        new RandomInertia(new InertiaRange(min, max), Setting.InRange("swarm.inertia.sigma", sigma, 0, SwarmLimits.Inertia));

    internal static double Check(string key, double value) => Setting.InRange(key, value, -SwarmLimits.Inertia, SwarmLimits.Inertia);

    /// <summary>The weight for the step that the particle takes in this iteration.</summary>
    internal abstract double Weight(ParticleState state, long iteration, StepParameters parameters, long seed);
}
