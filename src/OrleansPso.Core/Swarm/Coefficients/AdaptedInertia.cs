using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>An inertia that the method keeps at this place among its <see cref="StepParameters.Adapted"/> values.</summary>
internal sealed class AdaptedInertia(int place) : Inertia
{
    internal override double Weight(ParticleState state, long iteration, StepParameters parameters, long seed) => parameters.Adapted[place];
}
