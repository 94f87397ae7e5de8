using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>
/// The rule by which a textbook method tunes itself from the whole swarm, once an iteration. All that it remembers is in
/// <see cref="StepParameters.Adapted"/>, which the coordinator stores and passes on without reading it.
/// </summary>
internal abstract class Adaptation
{
    /// <summary>The first values. Checkpoints hold them in this order.</summary>
    public abstract double[] Start(int swarmSize);

    /// <param name="parameters">They have the number of the next iteration.</param>
    /// <param name="swarm">Null for a particle that has not moved. In async mode some have moved on: read only their bests.</param>
    /// <param name="improved">Whether the iteration improved the run's best.</param>
    public abstract void EndIteration(StepParameters parameters, ReadOnlySpan<ParticleState?> swarm, bool improved);
}
