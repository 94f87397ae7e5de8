using OrleansPso.Core.Trials;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>
/// The failures that the swarm can still go back to before: every trial that has succeeded since one of them was taken before it
/// counted. So going back loses no success.
/// </summary>
internal sealed class RecentFailures
{
    // In the order of the journal.
    private readonly List<Failure> _failures = [];

    /// <summary>Whether all of them lie after a position, so that a checkpoint there is no obstacle.</summary>
    public bool AreAfter(long position) => _failures.Count == 0 || _failures[0].Entry.Sequence > position;

    public bool Contains(long trial) => _failures.Exists(failure => failure.Entry.Trial == trial);

    /// <summary>Hears of a failure that has just been counted.</summary>
    public void Add(JournalEntry failure, OpenTrial trial) => _failures.Add(new(failure, trial.TakenAt));

    /// <summary>The failures that may have led to it now stand.</summary>
    public void NoteSuccess(OpenTrial trial)
    {
        while (_failures.Count > 0 && _failures[0].Entry.Sequence <= trial.TakenAt)
        {
            _failures.RemoveAt(0);
        }
    }

    public void Remove(long position) => _failures.RemoveAll(failure => failure.Entry.Sequence == position);

    public void Clear() => _failures.Clear();

    /// <summary>What it takes to go back to before the failures of some trials. Each of them is recent.</summary>
    public Rollback RollbackOf(IReadOnlySet<long> trials)
    {
        var position = _failures.Find(failure => trials.Contains(failure.Entry.Trial))!.Entry.Sequence;
        var undone = _failures.Where(failure => trials.Contains(failure.Entry.Trial) || failure.TakenAt >= position);
        return new(position, [.. undone.Select(failure => failure.Entry)]);
    }

    private sealed record Failure(JournalEntry Entry, long TakenAt);
}

/// <summary>Going back gives up every trial that was taken since a position.</summary>
/// <param name="Position">That of the first false failure.</param>
/// <param name="Failures">The false ones, and those of the trials that are given up.</param>
internal sealed record Rollback(long Position, List<JournalEntry> Failures);
