using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>How a method moves a particle. One instance serves a whole run, from any thread, so it keeps no state of its own.</summary>
internal abstract class MoveRule(SwarmSetup setup)
{
    /// <summary>Whether the neighborhood makes a <see cref="NeighborhoodBest.Proposal"/>, for which it needs the mover's state.</summary>
    public virtual bool TakesProposals => false;

    /// <summary>Whether the move covers discrete variables too, so that <see cref="PointDecoder.Discrete"/> must leave them alone.</summary>
    public virtual bool MovesDiscreteVariables => false;

    protected SwarmSetup Setup { get; } = setup;

    /// <summary>Sets the velocity, and a finite position within the bounds. There is an lBest, and the state's iteration is already that of this move.</summary>
    public abstract void Move(ParticleState state, StepParameters parameters, in NeighborhoodBest lBest);

    /// <summary>Adds the flocking terms to the new velocity, and steps by it.</summary>
    protected void Fly(ParticleState state, double[]? steering)
    {
        for (var d = 0; d < steering?.Length; d++)
        {
            state.Velocity[d] += steering[d];
        }

        Fly(state, default(KeptVelocity));
    }

    /// <summary>Updates the velocity and steps by it.</summary>
    protected void Fly<TUpdate>(ParticleState state, in TUpdate update)
        where TUpdate : struct, IVelocityUpdate
    {
        if (!Setup.PositionUpdate.Step(state.Position, state.Velocity, update))
        {
            var random = Setup.RandomFor(state, Purpose.Boundary);
            Setup.PositionUpdate.Confine(state.Position, state.Velocity, ref random);
        }
    }
}

/// <summary>A rule that takes the best of every neighbor. The neighborhood applies it, since they may be too many to send to each particle.</summary>
internal interface IFullyInformedRule
{
    void ProposeVelocity(in Mover mover, StepParameters parameters, List<double[]> bests, double[] velocity);
}
