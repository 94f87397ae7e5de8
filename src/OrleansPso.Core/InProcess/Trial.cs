using OrleansPso.Core.Swarm.State;

namespace OrleansPso;

/// <summary>A point that waits to be evaluated. Hand it back to <see cref="Optimizer.Tell"/> with the result.</summary>
public sealed class Trial
{
    internal Trial(ParticleState state) => (Iteration, Particle, Point) = (state.Iteration, state.Index, state.Point.AsSpan().ToArray());

    /// <summary>The particle's iteration, from 1. With <see cref="Particle"/> it identifies the trial within its run.</summary>
    public long Iteration { get; }

    /// <summary>The particle's number, from 0.</summary>
    public int Particle { get; }

    /// <summary>The values of all variables, in their order. The array is the caller's own.</summary>
    public double[] Point { get; }
}
