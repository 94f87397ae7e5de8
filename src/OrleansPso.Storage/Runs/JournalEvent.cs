using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;

namespace OrleansPso.Storage.Runs;

/// <summary>Something that happened to a run, as committed. A run is a function of its problem and these events.</summary>
/// <param name="Sequence">Its position in the journal, from 1.</param>
/// <param name="Batch">The first position of the events that the swarm took in together.</param>
/// <param name="Number">How many results the journal holds up to and including this event, with those that were retracted.</param>
internal abstract record JournalEvent(long Sequence, long Batch, long Number);

/// <summary>The result of a trial.</summary>
internal sealed record JournalEntry(
    long Sequence,
    long Batch,
    long Number,
    TrialId Id,
    double[] Point,
    Evaluation Evaluation,
    string Silo,
    DateTimeOffset Started,
    double Seconds) : JournalEvent(Sequence, Batch, Number)
{
    /// <summary>Its number, which is unique among the results of its run that count.</summary>
    public long Trial => Id.Number;

    public long Iteration => Id.Iteration;

    public int Particle => Id.Particle;

    public bool IsImported => Iteration == 0;

    /// <summary>The neighborhood that asked for it, if that is known.</summary>
    public NeighborhoodId? Neighborhood { get; init; }

    /// <summary>The result that an event is or brings, if any.</summary>
    public static JournalEntry? In(JournalEvent happened) => happened as JournalEntry ?? (happened as ResultImported)?.Result;

    public ScoredTrial ToScored(ResultShape shape) => new(Id, Point, Evaluation.OutcomeFor(shape));
}

/// <summary>A result of another run, which cost this one nothing. It has the event's position, and iteration 0.</summary>
internal sealed record ResultImported(long Sequence, long Batch, long Number, string Source, JournalEntry Result) : JournalEvent(Sequence, Batch, Number);

/// <summary>A trial leaves the cluster, so that someone may work on it while no silo does. It is committed first.</summary>
internal sealed record TrialHandedOut(long Sequence, long Batch, long Number, ProposedTrial Trial) : JournalEvent(Sequence, Batch, Number);

/// <summary>The results so far were numbered afterwards, up to the last trial. Those that are open take the numbers after that.</summary>
internal sealed record TrialsRenumbered(long Sequence, long Batch, long Number, long LastTrial) : JournalEvent(Sequence, Batch, Number);

/// <summary>
/// The failure at a position no longer counts. If it is replaced, the next event is its point's new result. If not, the swarm has
/// gone back to before it, and reads the journal as if it had never been there.
/// </summary>
internal sealed record FailureRetracted(long Sequence, long Batch, long Number, long Position, bool IsReplaced) : JournalEvent(Sequence, Batch, Number);

/// <summary>The swarm has this many particles from here on.</summary>
internal sealed record SwarmResized(long Sequence, long Batch, long Number, int Particles) : JournalEvent(Sequence, Batch, Number);

/// <summary>A noisy run begins to confirm its leaders with so many draws, since its time is nearly up. With 0 it has got more time, and searches on.</summary>
internal sealed record ConfirmationPlanned(long Sequence, long Batch, long Number, long Draws) : JournalEvent(Sequence, Batch, Number);
