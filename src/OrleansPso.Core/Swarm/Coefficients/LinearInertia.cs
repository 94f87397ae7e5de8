using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

internal sealed class LinearInertia(double start, double end) : Inertia
{
    public const double DefaultStart = 0.9;
    public const double DefaultEnd = 0.4;

    public static PartKind<Inertia> Kind { get; } = new(
        "linear",
        "Goes from start to end over the budget of evaluations or iterations.",
        [new("start", DefaultStart, "The first inertia."), new("end", DefaultEnd, "The last inertia.")],
        values => Linear(values[0], values[1]));

    internal override bool NeedsBudget => true;

    internal override double Weight(ParticleState state, long iteration, StepParameters parameters, long seed) => parameters.Between(start, end);
}
