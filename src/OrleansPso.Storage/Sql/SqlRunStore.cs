using System.Runtime.CompilerServices;
using OrleansPso.Problems.Files;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Sql;

/// <summary>All that the two databases do alike. They differ in their connections, their locks and how they insert in bulk.</summary>
internal abstract class SqlRunStore : IRunStore
{
    private const int NumbersPerPage = 250_000;
    private const int MostEntriesPerPage = 1_000;
    private const int EventsPerInsert = 2_000;

    public Task<RunRecord> CreateAsync(RunRecord run, ProblemSource problem, IReadOnlyList<JournalEvent>? events = null, CancellationToken cancellationToken = default)
    {
        RunNames.Validate(run.Name);
        return WriteAsync(
            async session =>
            {
                if (await session.InsertRunAsync(run) is { } number)
                {
                    await session.InsertProblemAsync(number, problem);
                    foreach (var page in events?.Chunk(EventsPerInsert) ?? [])
                    {
                        await AppendAsync(session, number, JournalRow.Of(page));
                    }
                }

                return await session.GetRunAsync(run.Id) ?? throw new RunExistsException(run.Name);
            },
            cancellationToken);
    }

    public Task<RunRecord?> FindAsync(string name, CancellationToken cancellationToken = default) =>
        ReadAsync(async session => await ObserveAsync(session, await session.FindRunAsync(name)), cancellationToken);

    public Task<RunRecord?> GetAsync(string id, CancellationToken cancellationToken = default) =>
        ReadAsync(async session => await ObserveAsync(session, await session.GetRunAsync(id)), cancellationToken);

    public Task<IReadOnlyList<RunRecord>> ListAsync(CancellationToken cancellationToken = default) =>
        ReadAsync<IReadOnlyList<RunRecord>>(
            async session =>
            {
                var runs = new List<RunRecord>();
                foreach (var stored in await session.ListRunsAsync())
                {
                    if (await ObserveAsync(session, stored) is { } run)
                    {
                        runs.Add(run);
                    }
                }

                return runs;
            },
            cancellationToken);

    public Task<IReadOnlyList<string>> ListUnattendedRunningAsync(CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.ListUnattendedRunningAsync(), cancellationToken);

    public async Task<ProblemSource> ReadProblemAsync(string id, CancellationToken cancellationToken = default) =>
        await ReadAsync(session => session.FindProblemAsync(id), cancellationToken) ?? throw RunIsGone();

    public Task<RunRecord?> ClaimAsync(string id, CancellationToken cancellationToken = default) =>
        WriteAsync(session => session.ClaimRunAsync(id), cancellationToken);

    public async Task CommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken = default)
    {
        if (!await TryCommitAsync(id, epoch, commit, cancellationToken))
        {
            throw new SupersededException();
        }
    }

    public Task<bool> StopAsync(string id, RunStatus status, CancellationToken cancellationToken = default) =>
        WriteAsync(session => session.StopRunAsync(id, status), cancellationToken);

    public async Task ReopenAsync(RunRecord run, CancellationToken cancellationToken = default)
    {
        if (!await WriteAsync(session => session.ReopenRunAsync(run), cancellationToken))
        {
            throw new StoreException("Someone else has just resumed or deleted the run.");
        }
    }

    public Task<Checkpoint?> ReadCheckpointAsync(string id, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.FindCheckpointAsync(id), cancellationToken);

    public Task<IReadOnlyList<JournalEvent>> ReadEventsAsync(string id, long afterSequence, int limit, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.ReadEventsAsync(id, afterSequence, limit), cancellationToken);

    public Task<IReadOnlyList<JournalEntry>> ReadResultsAsync(string id, long afterNumber, int limit, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.ReadResultsAsync(id, afterNumber, limit), cancellationToken);

    public Task<IReadOnlyList<JournalEntry>> FindTrialsAsync(string id, IReadOnlyCollection<long> trials, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.FindTrialsAsync(id, trials), cancellationToken);

    public Task<long> ReadLastTrialAsync(string id, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.LastTrialAsync(id), cancellationToken);

    public Task<long> ReadLastIterationAsync(string id, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.LastIterationAsync(id), cancellationToken);

    // Page by page, so that a slow reader holds neither a connection nor a snapshot.
    public async IAsyncEnumerable<JournalEntry> ReadByIterationAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var newest = await ReadAsync(session => session.LastResultAsync(id), cancellationToken);
        JournalEntry? last = null;
        for (var remaining = newest?.Number ?? 0; remaining > 0;)
        {
            var limit = last is null ? 1 : Math.Clamp(NumbersPerPage / Math.Max(1, last.Point.Length), 1, MostEntriesPerPage);
            var page = await ReadAsync(session => session.ReadByIterationAsync(id, last, limit), cancellationToken);
            if (page.Count == 0)
            {
                // Ending quietly would pass off a part of the journal as the whole.
                _ = await GetAsync(id, cancellationToken) ?? throw RunIsGone();
                yield break;
            }

            last = page[^1];
            foreach (var entry in page.Where(entry => entry.Sequence <= newest!.Sequence))
            {
                remaining--;
                yield return entry;
            }
        }
    }

    public Task<IReadOnlyList<JournalEntry>> FindPointsAsync(
        string id, IReadOnlyList<double[]> points, long upToSequence, CancellationToken cancellationToken = default) =>
        ReadAsync(session => session.FindPointsAsync(id, points, upToSequence), cancellationToken);

    public virtual Task DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        WriteAsync(session => session.DeleteRunAsync(id), cancellationToken);

    public abstract IDisposable? TryLock(string id);

    public abstract ValueTask DisposeAsync();

    protected abstract Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken);

    /// <summary>Does the work in one durable transaction.</summary>
    protected abstract Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken);

    protected abstract Task AppendAsync(SqlSession session, long run, JournalRow[] rows);

    /// <summary>False, with nothing written, if the run doesn't have this epoch.</summary>
    protected abstract Task<bool> TryCommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken);

    /// <summary>Whether the process that ran this run has let go of it.</summary>
    protected abstract bool IsAbandoned(string id);

    private static StoreException RunIsGone() => new("The run has been deleted.");

    private async Task<RunRecord?> ObserveAsync(SqlSession session, RunRecord? run)
    {
        while (run is { Status: RunStatus.Running } && IsAbandoned(run.Id))
        {
            // Its process may have finished it and let go since the row was read, or another may have taken it up.
            var again = await session.GetRunAsync(run.Id);
            run = again is { Status: RunStatus.Running } && again.Epoch == run.Epoch ? again with { Status = RunStatus.Interrupted } : again;
        }

        return run;
    }
}
