using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>The move of most methods: <see cref="VelocityUpdate"/>, then a step by the new velocity.</summary>
internal sealed class StandardRule(SwarmSetup setup, bool constricted = false) : MoveRule(setup)
{
    public override void Move(ParticleState state, StepParameters parameters, NeighborhoodBest guide)
    {
        var weights = constricted ? WeightsFor(state, parameters).Constricted() : WeightsFor(state, parameters);
        var random = Setup.RandomFor(state, Purpose.Velocity);
        if (Setup.Settings.Randomness == Randomness.PerDimension)
        {
            VelocityUpdate.PerDimension(state, guide.Best, weights, random);
        }
        else
        {
            VelocityUpdate.PerParticle(state, guide.Best, weights, random);
        }

        Fly(state, guide);
    }
}
