using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

internal sealed class ConstantInertia(double value) : Inertia
{
    internal override double Weight(ParticleState state, long iteration, StepParameters parameters, long seed) => value;
}
