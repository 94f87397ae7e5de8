using System.Diagnostics;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Scheduling;
using OrleansPso.Storage;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Server.Runs;

/// <summary>One epoch's access to a run's journal. It keeps the run's totals, and waits out outages of the database.</summary>
internal sealed class RunJournal(IRunStore store, RunRecord run, Goal goal, CancellationToken cancellation)
{
    private const int PageSize = 10_000;

    private readonly Stopwatch _sinceCommit = Stopwatch.StartNew();
    private List<JournalEntry> _unwritten = [];
    private Task _writing = Task.CompletedTask;

    /// <summary>The totals of all that was appended, with the activity last set. Every commit carries them.</summary>
    public RunProgress Progress { get; set; } = run.Progress;

    /// <summary>The totals as the store has them.</summary>
    public RunProgress Stored { get; private set; } = run.Progress;

    public TimeSpan SinceCommit => _sinceCommit.Elapsed;

    /// <summary>Numbers a batch of results and counts them in the totals. The next commit writes them.</summary>
    public JournalEntry[] Append(IReadOnlyList<SlotResult> batch)
    {
        var (first, failed, best, lastFailure) = (Progress.Evaluations + 1, Progress.Failed, Progress.Best, Progress.LastFailure);
        var entries = new JournalEntry[batch.Count];
        for (var i = 0; i < entries.Length; i++)
        {
            var entry = entries[i] = batch[i].ToEntry(first + i, first);
            if (entry.Evaluation.Status != EvaluationStatus.Ok)
            {
                (failed, lastFailure) = (failed + 1, entry);
            }
            else if (best is null || Beats(entry, best))
            {
                best = entry;
            }
        }

        _unwritten.AddRange(entries);
        Progress = Progress with { Evaluations = Progress.Evaluations + entries.Length, Failed = failed, Best = best, LastFailure = lastFailure };
        return entries;
    }

    /// <summary>Starts a commit once the last one is done, which holds back a run that outpaces its store.</summary>
    public async Task BeginCommitAsync(Checkpoint? checkpoint = null, RunEnding? ending = null)
    {
        await _writing;
        var commit = new RunCommit(_unwritten, Progress, checkpoint, ending);
        _unwritten = [];
        _sinceCommit.Restart();
        _writing = PersistAsync(async () =>
        {
            await store.CommitAsync(run.Id, run.Epoch, commit);
            return Stored = commit.Progress;
        });
    }

    /// <summary>Returns when all that was appended is durable.</summary>
    public async Task FlushAsync(Checkpoint? checkpoint = null, RunEnding? ending = null)
    {
        await BeginCommitAsync(checkpoint, ending);
        await _writing;
    }

    public Task<Checkpoint?> ReadCheckpointAsync() => PersistAsync(() => store.ReadCheckpointAsync(run.Id, cancellation));

    public Task<IReadOnlyList<JournalEntry>> FindAsync(double[][] points, long upToSequence) =>
        PersistAsync(() => store.FindPointsAsync(run.Id, points, upToSequence, cancellation));

    /// <summary>The entries after a checkpoint, in the batches in which the swarm first saw them.</summary>
    public async IAsyncEnumerable<List<JournalEntry>> ReadBatchesAsync(long afterSequence)
    {
        var batch = new List<JournalEntry>();
        for (var read = afterSequence; read < run.Progress.Evaluations;)
        {
            var page = await PersistAsync(() => store.ReadJournalAsync(run.Id, read, PageSize, cancellation));
            read = page.Count > 0 ? page[^1].Sequence : throw new SupersededException();
            foreach (var entry in page)
            {
                if (batch.Count > 0 && entry.Batch != batch[0].Batch)
                {
                    yield return batch;
                    batch = [];
                }

                batch.Add(entry);
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    // Ties go to the earlier iteration and particle, never to whichever result happened to come first.
    private bool Beats(JournalEntry entry, JournalEntry best)
    {
        var (fitness, record) = (entry.Evaluation.FitnessFor(goal), best.Evaluation.FitnessFor(goal));
        return fitness == record ? (entry.Iteration, entry.Particle).CompareTo((best.Iteration, best.Particle)) < 0 : fitness.IsBetterThan(record);
    }

    private async Task<T> PersistAsync<T>(Func<Task<T>> operation)
    {
        while (true)
        {
            try
            {
                return await operation();
            }
            catch (StoreException outage) when (outage.IsTransient)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }
}
