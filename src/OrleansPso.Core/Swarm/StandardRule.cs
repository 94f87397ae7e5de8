using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>The move of most methods: <see cref="VelocityUpdate"/>, then a step by the new velocity.</summary>
internal sealed class StandardRule(SwarmSetup setup, bool constricted = false) : MoveRule(setup)
{
    public override void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest)
    {
        var weights = Setup.WeightsFor(state, state.Iteration, parameters);
        weights = constricted ? weights.Constricted() : weights;
        var update = new VelocityUpdate(state, lBest.Position!, weights, Setup.RandomFor(state, Purpose.Velocity));
        if (Setup.Settings.Randomness == Randomness.PerDimension && lBest.Steering is null)
        {
            Fly(state, update);
        }
        else
        {
            update.Apply(hasOnePair: Setup.Settings.Randomness == Randomness.PerParticle);
            Fly(state, lBest.Steering);
        }
    }
}
