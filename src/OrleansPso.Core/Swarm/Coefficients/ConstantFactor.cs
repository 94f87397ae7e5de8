using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

internal sealed class ConstantFactor(double value) : LearningFactor
{
    internal override double Weight(StepParameters parameters) => value;
}
