using OrleansPso.Core.Results;

namespace OrleansPso.Core.Swarm.State;

/// <summary>A neighborhood's own copy of what it needs from a particle's last accepted state.</summary>
internal sealed class Member(int index, int dimensions, bool tracksMotion)
{
    public int Index { get; } = index;

    public double[] Best { get; } = new double[dimensions];

    public Fitness BestFitness { get; private set; } = Fitness.Failed;

    /// <summary>Empty, like the velocity, unless the topology or flocking needs it.</summary>
    public double[] Position { get; } = tracksMotion ? new double[dimensions] : [];

    public double[] Velocity { get; } = tracksMotion ? new double[dimensions] : [];

    public void Update(ParticleState state)
    {
        BestFitness = state.BestFitness;
        state.BestPosition.AsSpan().CopyTo(Best);
        if (tracksMotion)
        {
            state.Position.AsSpan().CopyTo(Position);
            state.Velocity.AsSpan().CopyTo(Velocity);
        }
    }

    /// <summary>Ties go to the lower number, so that the leader never depends on the order of updates.</summary>
    public bool Leads(Member? other) =>
        other is null || BestFitness.IsBetterThan(other.BestFitness) || (Index < other.Index && BestFitness == other.BestFitness);
}
