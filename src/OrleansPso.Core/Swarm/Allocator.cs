using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>
/// The coordinator's books on the neighborhoods: which are open, which particle belongs to which, and what each has yet to hear.
/// From these any neighborhood can be restored, so none stores anything itself.
/// </summary>
internal abstract class Allocator
{
    public abstract IEnumerable<NeighborhoodSize> Open { get; }

    /// <summary>Whether further searches keep finding nothing better. A method that makes no searches can't tell.</summary>
    public virtual bool HasConverged => false;

    /// <summary>Under noise: the positions that the searches' models take for the best, with what they expect there. The most promising comes first.</summary>
    public virtual IReadOnlyList<Observation> Leaders => [];

    /// <summary>The neighborhoods that were closed since the step loop last emptied this list.</summary>
    public List<int> Closed { get; } = [];

    /// <summary>Particles from <paramref name="size"/> up no longer move, though the outcome of a last move may still come.</summary>
    public abstract void Resize(int size);

    /// <summary>The neighborhood that is to guide a particle's next move.</summary>
    public abstract NeighborhoodId Allot(int particle);

    /// <summary>Keeps an outcome for the neighborhoods that can use it. The state changes later: copy what must last.</summary>
    public abstract void Note(ParticleState accepted, in Outcome outcome, NeighborhoodId movedIn);

    /// <summary>Keeps a result that none of the open neighborhoods has asked for.</summary>
    public virtual void Share(Observation result)
    {
    }

    /// <summary>Fills in as much of the news for the briefing's neighborhood as one message may hold.</summary>
    public abstract void Brief(Briefing briefing);

    /// <summary>The neighborhood was lost, so its next briefing restores it.</summary>
    public abstract void Rewind(int neighborhood);

    public virtual void Hear(int neighborhood, Advice advice)
    {
    }

    /// <summary>Begins afresh, with results that no neighborhood of this run asked for.</summary>
    public virtual void StartOver(IReadOnlyList<Observation> known)
    {
    }

    public virtual IEnumerable<Snapshot> Save() => [];

    /// <summary>False if the checkpoint holds no searches that this release can go on with, so that the run must <see cref="StartOver"/>.</summary>
    public virtual bool Restore(ILookup<string, Snapshot> checkpoint) => true;
}
