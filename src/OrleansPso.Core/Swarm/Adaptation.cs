using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>
/// The coordinator's side of a method: it watches the swarm, and steers it through the <see cref="StepParameters"/>.
/// The parameters is checkpointed, so only what is kept elsewhere needs <see cref="Write"/> and <see cref="Read"/>.
/// </summary>
internal abstract class Adaptation
{
    /// <summary>Sets the first parameters. Not called when a run is restored.</summary>
    public virtual void Start(StepParameters parameters)
    {
    }

    /// <summary>Sees each particle of a wave, in ascending order. The state changes later: copy what must last.</summary>
    public virtual void Observe(ParticleState accepted, in Outcome outcome)
    {
    }

    /// <summary>Follows the last wave of an iteration. The parameters has the number of the next.</summary>
    public virtual void EndIteration(StepParameters parameters, in IterationEnd iteration)
    {
    }

    /// <summary>Follows every wave, after <see cref="EndIteration"/> if that was due.</summary>
    public virtual void EndWave(StepParameters parameters)
    {
    }

    public virtual void Write(BinaryWriter writer)
    {
    }

    public virtual void Read(BinaryReader reader)
    {
    }
}

/// <summary>The swarm at the end of an iteration.</summary>
/// <param name="Swarm">Each particle as last accepted; null before that. In async mode some have moved on: read only their bests.</param>
/// <param name="Improved">Whether the iteration improved the best of all their bests.</param>
internal readonly record struct IterationEnd(ParticleState?[] Swarm, bool Improved);
