using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso;

/// <summary>The strength of the pull toward a best point, from 0 to 100.</summary>
public abstract class LearningFactor
{
    private protected LearningFactor()
    {
    }

    internal virtual bool NeedsBudget => false;

    /// <summary>The same as <see cref="Constant"/>.</summary>
    public static implicit operator LearningFactor(double value) => Constant(value);

    /// <summary>One value throughout.</summary>
    public static LearningFactor Constant(double value) => new ConstantFactor(Check(value));

    /// <summary>Goes from <paramref name="start"/> to <paramref name="end"/> over the budget of evaluations or iterations.</summary>
    public static LearningFactor Linear(double start, double end) => new LinearFactor(Check(start), Check(end));

    internal abstract double Weight(StepParameters parameters);

    private static double Check(double value) =>
        value is >= 0 and <= SwarmLimits.Weight
            ? value
            : throw new ArgumentException(FormattableString.Invariant($"A learning factor must be from 0 to {SwarmLimits.Weight}, but is {value}."));
}
