using OrleansPso.Core.Trials;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>One epoch's access to a run's journal. It waits out outages of the database.</summary>
internal sealed class RunJournal(IRunStore store, RunContext run, CancellationToken cancellation)
{
    private readonly string _id = run.Record.Id;
    private readonly int _pageSize = run.Problem.PageSize;
    private long _committed = run.Time.GetTimestamp();
    private List<JournalEvent> _unwritten = [];
    private Task _writing = Task.CompletedTask;

    /// <summary>The totals of all that was appended, with the activity last set. Every commit carries them.</summary>
    public RunProgress Progress { get; set; } = run.Record.Progress;

    /// <summary>The totals as the store has them.</summary>
    public RunProgress Stored { get; private set; } = run.Record.Progress;

    public TimeSpan SinceCommit => run.Time.GetElapsedTime(_committed);

    /// <summary>Takes the next events, and the totals with them counted. The next commit writes both.</summary>
    public void Append(IReadOnlyList<JournalEvent> events, RunProgress progress)
    {
        _unwritten.AddRange(events);
        Progress = progress with { Events = Progress.Events + events.Count };
    }

    /// <summary>Appends that some failures are undone. The swarm that has counted them is then of no further use.</summary>
    public void Undo(List<JournalEntry> failures) => Append(
        [.. failures.Select((failure, i) => new FailureRetracted(Progress.Events + i + 1, Progress.Events + 1, Progress.Results, failure.Sequence, IsReplaced: false))],
        Progress with
        {
            Evaluations = Progress.Evaluations - failures.Count,
            Failed = Progress.Failed - failures.Count,
            Retracted = Progress.Retracted + failures.Count,
            LastFailure = failures.Exists(failure => failure.Sequence == Progress.LastFailure?.Sequence) ? null : Progress.LastFailure,
        });

    /// <summary>Starts a commit once the last one is done, which holds back a run that outpaces its store.</summary>
    /// <returns>The commit.</returns>
    public async Task<Task> BeginCommitAsync(Checkpoint? checkpoint = null, RunEnding? ending = null)
    {
        // A heartbeat may be waiting too, and get in first.
        for (Task? last = null; last != _writing;)
        {
            await (last = _writing);
        }

        var commit = new RunCommit(_unwritten, Progress, checkpoint, ending);
        _unwritten = [];
        _committed = run.Time.GetTimestamp();
        return _writing = PersistAsync(async () =>
        {
            await store.CommitAsync(_id, run.Record.Epoch, commit);
            return Stored = commit.Progress;
        });
    }

    /// <summary>Returns when all that was appended is durable.</summary>
    public async Task FlushAsync(Checkpoint? checkpoint = null, RunEnding? ending = null) => await await BeginCommitAsync(checkpoint, ending);

    /// <summary>One try at writing what is left, for an epoch that is over and so retries nothing.</summary>
    public async Task WriteRestAsync()
    {
        await _writing;
        await store.CommitAsync(_id, run.Record.Epoch, new RunCommit(_unwritten, Progress));
    }

    public Task<Checkpoint?> ReadCheckpointAsync() => PersistAsync(() => store.ReadCheckpointAsync(_id, cancellation));

    public Task<IReadOnlyList<JournalEntry>> FindAsync(double[][] points, long upToSequence) =>
        PersistAsync(() => store.FindPointsAsync(_id, points, upToSequence, cancellation));

    /// <summary>The results of these trials, whether or not they are written yet.</summary>
    public async ValueTask<List<JournalEntry>> FindTrialsAsync(long[] trials)
    {
        var wanted = trials.ToHashSet();
        var found = _unwritten.OfType<JournalEntry>().Where(entry => entry.Evaluation.Status == TrialState.Ok && wanted.Remove(entry.Trial)).ToList();
        if (wanted.Count > 0)
        {
            await _writing;
            found.AddRange(await PersistAsync(() => store.FindTrialsAsync(_id, wanted, cancellation)));
        }

        return found;
    }

    public Task<long> ReadLastTrialAsync() => PersistAsync(() => store.ReadLastTrialAsync(_id, cancellation));

    public Task<long> ReadLastIterationAsync() => PersistAsync(() => store.ReadLastIterationAsync(_id, cancellation));

    /// <summary>At most so many, and fewer if their points are very large.</summary>
    public Task<IReadOnlyList<JournalEntry>> ReadLatestResultsAsync(int count) => ReadResultsAsync(Math.Max(0, Progress.Results - Math.Min(count, _pageSize)));

    /// <summary>Null if it has been undone.</summary>
    public async Task<JournalEvent?> ReadEventAsync(long position) =>
        (await PersistAsync(() => store.ReadEventsAsync(_id, position - 1, 1, cancellation))).FirstOrDefault(happened => happened.Sequence == position);

    /// <summary>A page of those after the first so many.</summary>
    public Task<IReadOnlyList<JournalEntry>> ReadResultsAsync(long afterNumber) => PersistAsync(() => store.ReadResultsAsync(_id, afterNumber, _pageSize, cancellation));

    /// <summary>The events after a checkpoint, in the batches in which the swarm first saw them.</summary>
    public async IAsyncEnumerable<List<JournalEvent>> ReadBatchesAsync(long afterSequence)
    {
        var batch = new List<JournalEvent>();
        for (var read = afterSequence; read < Progress.Events;)
        {
            var page = await PersistAsync(() => store.ReadEventsAsync(_id, read, _pageSize, cancellation));
            read = page.Count > 0 ? page[^1].Sequence : throw new SupersededException();
            foreach (var happened in page)
            {
                if (batch.Count > 0 && happened.Batch != batch[0].Batch)
                {
                    yield return batch;
                    batch = [];
                }

                batch.Add(happened);
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private Task<T> PersistAsync<T>(Func<Task<T>> operation) => run.Retrier.WaitOutAsync(run.Record.Name, operation);
}
