using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>The inertia that the method's <see cref="Adaptation"/> publishes.</summary>
internal sealed class AdaptedInertia : Inertia
{
    internal override double Weight(SwarmSetup setup, ParticleState state, StepParameters parameters) => parameters.Inertia;
}
