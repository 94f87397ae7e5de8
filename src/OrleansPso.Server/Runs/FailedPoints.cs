using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>
/// The counted failures that may not stand: those in doubt, and those whose points are being evaluated again outside the swarm.
/// Each new result takes its failure's place, and so costs no budget.
/// </summary>
internal sealed class FailedPoints(RunJournal journal, bool isCheap)
{
    private const int MostAtOnce = 1000;

    private readonly Dictionary<long, JournalEntry> _unsettled = [];
    private readonly Dictionary<long, JournalEntry> _underWay = [];

    // How many of the journal's results it has looked through for the user's retry.
    private long _searched;

    public bool AreLeft => _underWay.Count > 0 || journal.Progress.RetryUpTo > 0;

    public static EvaluationRequest RequestFor(JournalEntry entry) => new(entry.Id, entry.Iteration, entry.Particle, entry.Point);

    public bool IsUnderWay(long id) => _underWay.ContainsKey(id);

    public void Note(JournalEntry result)
    {
        if (!isCheap && result.Evaluation.Status != EvaluationStatus.Ok)
        {
            _unsettled[result.Id] = result;
        }
    }

    /// <summary>The failure that a result replaces, if any.</summary>
    public JournalEntry? TakeReplaced(long id) => _underWay.Count > 0 && _underWay.Remove(id, out var failure) ? failure : null;

    public List<EvaluationRequest> Retry(List<EvaluationRequest> disproved) => Begin(disproved.Select(request => _unsettled[request.Id]));

    /// <summary>The next of those that the user has asked to try again, once the last are done.</summary>
    public async Task<List<EvaluationRequest>> NextAsync()
    {
        var (requests, upTo) = (new List<EvaluationRequest>(), journal.Progress.RetryUpTo);
        if (upTo == 0 || _underWay.Count > 0)
        {
            return requests;
        }

        while (requests.Count < MostAtOnce && (await journal.ReadResultsAsync(_searched)).Where(entry => entry.Sequence <= upTo).ToList() is [.., var last] page)
        {
            requests.AddRange(Begin(page.Where(entry => entry.Evaluation.Status != EvaluationStatus.Ok)));
            _searched = last.Number;
        }

        journal.Progress = requests.Count > 0 ? journal.Progress : journal.Progress with { RetryUpTo = 0 };
        return requests;
    }

    /// <summary>Forgets what the triage has settled, and notes the rest in the totals for the next coordinator.</summary>
    public RunProgress Save(RunProgress progress, FailureTriage triage)
    {
        var (doubted, disproved) = (Find(triage.Doubted), Find(triage.FalseFailures));
        _unsettled.Clear();
        doubted.Concat(disproved).ToList().ForEach(entry => _unsettled[entry.Id] = entry);
        return progress with
        {
            Doubted = [.. doubted.TakeLast(MostAtOnce).Select(entry => entry.Sequence)],
            Disproved = [.. disproved.Concat(_underWay.Values).Select(entry => entry.Sequence).Where(position => position > progress.RetryUpTo)],
        };

        List<JournalEntry> Find(IEnumerable<EvaluationRequest> requests) => [.. requests.Select(request => _unsettled.GetValueOrDefault(request.Id)).OfType<JournalEntry>()];
    }

    /// <summary>The failures at positions that <see cref="Save"/> has noted, unless the user's retry covers them.</summary>
    public async Task<List<EvaluationRequest>> RestoreAsync(IEnumerable<long> positions)
    {
        var requests = new List<EvaluationRequest>();
        foreach (var position in positions.Where(position => position > journal.Progress.RetryUpTo))
        {
            if (await journal.ReadEventAsync(position) is JournalEntry failure)
            {
                requests.Add(RequestFor(_unsettled[failure.Id] = failure));
            }
        }

        return requests;
    }

    private List<EvaluationRequest> Begin(IEnumerable<JournalEntry> failures) => [.. failures.Where(entry => _underWay.TryAdd(entry.Id, entry)).Select(RequestFor)];
}
