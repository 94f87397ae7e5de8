namespace OrleansPso.Core.Swarm.State;

/// <summary>
/// The coordinator's one snapshot of each particle that the swarm has ever had: its state after its last move or outcome.
/// In process it is the particle's own state.
/// </summary>
internal sealed class ParticleTable
{
    private ParticleState?[] _states = [];

    public int Count => _states.Length;

    public ReadOnlySpan<ParticleState?> All => _states;

    /// <summary>Null before the particle's first move.</summary>
    public ParticleState? this[int particle]
    {
        get => _states[particle];
        set
        {
            // In process it is the same object again, and storing a reference costs a write barrier.
            if (_states[particle] != value)
            {
                _states[particle] = value;
            }
        }
    }

    public void Grow(int count) => Array.Resize(ref _states, Math.Max(count, Count));
}
