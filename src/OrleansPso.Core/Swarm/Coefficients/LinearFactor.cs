using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

internal sealed class LinearFactor(double start, double end) : LearningFactor
{
    internal override bool NeedsBudget => true;

    /// <summary>The defaults differ between the two factors, and together give asymmetric learning.</summary>
    public static PartKind<LearningFactor> Kind(double start, double end) => new(
        "linear",
        "Goes from start to end over the budget of evaluations or iterations.",
        [new("start", start, "The first value."), new("end", end, "The last value.")],
        values => Linear(values[0], values[1]));

    internal override double Weight(StepParameters parameters) => parameters.Between(start, end);
}
