using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Problems.Model;

namespace OrleansPso.Storage.Runs;

/// <summary>Something that happened to a run, as committed. A run is a function of its problem and these events.</summary>
/// <param name="Sequence">Its position in the journal, from 1.</param>
/// <param name="Batch">The first position of the events that the swarm took in together.</param>
/// <param name="Number">How many results the journal holds up to and including this event, with those that were retracted.</param>
internal abstract record JournalEvent(long Sequence, long Batch, long Number);

/// <summary>The result of one evaluation. A point may have several.</summary>
internal sealed record JournalEntry(
    long Sequence,
    long Batch,
    long Iteration,
    int Particle,
    double[] Point,
    Evaluation Evaluation,
    string Silo,
    DateTimeOffset Started,
    double Seconds) : JournalEvent(Sequence, Batch, Number: Sequence)
{
    /// <summary>Unique among the results of its run that count. Release 1 gave none, so its evaluations go by their negated positions.</summary>
    public long Id { get; init; } = -Sequence;

    /// <summary>The neighborhood that asked for it. Release 1 did not record that.</summary>
    public NeighborhoodId? Neighborhood { get; init; }
}

/// <summary>A result of another run, which cost this one nothing. It has the event's position, and iteration 0.</summary>
internal sealed record ResultImported(long Sequence, long Batch, long Number, string Source, JournalEntry Result) : JournalEvent(Sequence, Batch, Number)
{
    public EarlierResult ToEarlierResult(SwarmSetup setup) => new(Result.Point, Result.Evaluation.OutcomeFor(setup.Shape));
}

/// <summary>
/// The failure at a position no longer counts. If it is replaced, the next event is its point's new result. If not, the swarm has
/// gone back to before it, and reads the journal as if it had never been there.
/// </summary>
internal sealed record FailureRetracted(long Sequence, long Batch, long Number, long Position, bool IsReplaced) : JournalEvent(Sequence, Batch, Number);

/// <summary>The swarm has this many particles from here on.</summary>
internal sealed record SwarmResized(long Sequence, long Batch, long Number, int Particles) : JournalEvent(Sequence, Batch, Number);

/// <summary>A noisy run begins to confirm its leaders with so many draws, since its time is nearly up. With 0 it has got more time, and searches on.</summary>
internal sealed record ConfirmationPlanned(long Sequence, long Batch, long Number, long Draws) : JournalEvent(Sequence, Batch, Number);
