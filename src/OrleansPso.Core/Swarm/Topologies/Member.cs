using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>A particle as its neighbors know it: by what it reported after its last outcome.</summary>
internal sealed class Member(ParticleState first)
{
    private ParticleState _state = first;

    public int Index { get; } = first.Index;

    public double[] Best => _state.BestPosition;

    /// <summary>A copy, so that an update can be compared with it even where the state has changed in place.</summary>
    public Fitness BestFitness { get; private set; } = Fitness.Failed;

    public double[] Position => _state.ReportedPosition;

    public double[] Velocity => _state.ReportedVelocity;

    public void Update(ParticleState state)
    {
        // In process it is the same object again, and storing a reference costs a write barrier.
        BestFitness = state.ReportedBest!.Value;
        if (_state != state)
        {
            _state = state;
        }
    }

    /// <summary>Ties go to the lower number, so that the leader never depends on the order of updates.</summary>
    public bool Leads(Member? other) =>
        other is null || BestFitness.IsBetterThan(other.BestFitness) || (Index < other.Index && BestFitness == other.BestFitness);
}
