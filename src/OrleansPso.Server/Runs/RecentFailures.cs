using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>
/// The failures that the swarm can still go back to before: every point that has succeeded since one of them was asked for before it
/// counted. So going back loses no success.
/// </summary>
internal sealed class RecentFailures
{
    private readonly List<(JournalEntry Entry, long LastRequest)> _failures = [];

    public IEnumerable<JournalEntry> All => _failures.Select(failure => failure.Entry);

    /// <summary>Whether all of them lie after a position, so that a checkpoint there is no obstacle.</summary>
    public bool AreAfter(long position) => _failures.Count == 0 || _failures[0].Entry.Sequence > position;

    /// <param name="failure">It has just been counted.</param>
    /// <param name="lastRequest">The id of the latest request so far.</param>
    public void Add(JournalEntry failure, long lastRequest) => _failures.Add((failure, lastRequest));

    public void NoteSuccess(long id)
    {
        if (_failures.Count > 0)
        {
            _failures.RemoveRange(0, _failures.FindLastIndex(failure => failure.LastRequest < id) + 1);
        }
    }

    public void Remove(long position) => _failures.RemoveAll(failure => failure.Entry.Sequence == position);

    public void Clear() => _failures.Clear();

    /// <summary>
    /// What going back to before some failures gives up: the requests after an id, and with them any other failures of theirs.
    /// Null if none of those is recent.
    /// </summary>
    public (long LastRequest, List<JournalEntry> Failures)? Undoing(IReadOnlySet<long> ids) =>
        _failures.Find(failure => ids.Contains(failure.Entry.Id)) is { Entry: not null, LastRequest: var last }
            ? (last, [.. All.Where(entry => ids.Contains(entry.Id) || entry.Id > last)])
            : null;
}
