using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm;

/// <summary>How a method moves a particle. One instance serves a whole run, from any thread, so it keeps no state of its own.</summary>
internal abstract class MoveRule(SwarmSetup setup)
{
    /// <summary>The length of <see cref="ParticleState.Memory"/>.</summary>
    public virtual int MemoryLength => 0;

    /// <summary>Whether the rule reads <see cref="NeighborhoodBest.AllBests"/>.</summary>
    public virtual bool HearsEveryNeighbor => false;

    /// <summary>Whether the rule applies <see cref="PointDecoder.Discrete"/> itself, as it must to compare whole candidates.</summary>
    public virtual bool MovesDiscreteVariables => false;

    protected SwarmSetup Setup { get; } = setup;

    /// <summary>Sets the velocity, and a finite position within the bounds. The state's iteration is already that of this move.</summary>
    public abstract void Move(ParticleState state, StepParameters parameters, NeighborhoodBest guide);

    /// <summary>w, c1 and c2 for this move.</summary>
    protected Weights WeightsFor(ParticleState state, StepParameters parameters)
    {
        var settings = Setup.Settings;
        return new(settings.Inertia.Weight(Setup, state, parameters), settings.Cognitive.Weight(parameters), settings.Social.Weight(parameters));
    }

    /// <summary>Adds the flocking terms to the new velocity, and steps by it.</summary>
    protected void Fly(ParticleState state, NeighborhoodBest guide)
    {
        for (var d = 0; d < guide.Steering.Length; d++)
        {
            state.Velocity[d] += guide.Steering[d];
        }

        if (!Setup.Flight.Step(state.Position, state.Velocity))
        {
            var random = Setup.RandomFor(state, Purpose.Boundary);
            Setup.Flight.Confine(state.Position, state.Velocity, ref random);
        }
    }
}
