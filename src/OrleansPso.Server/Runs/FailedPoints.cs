using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Server.Runs;

/// <summary>The failed points that are being evaluated again, outside the swarm. Each new result takes its failure's place, and so costs no budget.</summary>
internal sealed class FailedPoints(RunJournal journal)
{
    private const int MostAtOnce = 1000;

    private readonly Dictionary<long, JournalEntry> _underWay = [];

    // How many of the journal's results it has looked through for the user's retry.
    private long _searched;

    public bool AreLeft => _underWay.Count > 0 || journal.Progress.RetryUpTo > 0;

    public static EvaluationRequest RequestFor(JournalEntry entry) => new(entry.Id, entry.Iteration, entry.Particle, entry.Point);

    public bool Has(long id) => _underWay.ContainsKey(id);

    /// <summary>The failure that a result replaces, if any.</summary>
    public JournalEntry? Take(long id) => _underWay.Count > 0 && _underWay.Remove(id, out var failure) ? failure : null;

    /// <summary>Tries the failures of these requests again. They are committed.</summary>
    public async Task<List<EvaluationRequest>> AddAsync(List<EvaluationRequest> requests) =>
        Add((await journal.FindAsync([.. requests.Select(request => request.Point)], journal.Progress.Events))
            .IntersectBy(requests.Select(request => request.Id), entry => entry.Id));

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
            requests.AddRange(Add(page));
            _searched = last.Number;
        }

        journal.Progress = requests.Count > 0 ? journal.Progress : journal.Progress with { RetryUpTo = 0 };
        return requests;
    }

    private List<EvaluationRequest> Add(IEnumerable<JournalEntry> entries) =>
        [.. entries.Where(entry => entry.Evaluation.Status != EvaluationStatus.Ok && _underWay.TryAdd(entry.Id, entry)).Select(RequestFor)];
}
