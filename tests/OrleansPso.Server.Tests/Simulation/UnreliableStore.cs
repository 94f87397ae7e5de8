using OrleansPso.Problems.Files;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

/// <summary>A real store as one coordinator sees it. It answers before the clock moves on.</summary>
/// <param name="store">The real one.</param>
/// <param name="mayFail">Throws if a read is to fail.</param>
/// <param name="committing">Stands in for a commit, given its epoch.</param>
internal sealed class UnreliableStore(IRunStore store, Action mayFail, Func<long, RunCommit, Task> committing) : IRunStore
{
    public static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    public Task CommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken) => committing(epoch, commit);

    public Task<ProblemSource> ReadProblemAsync(string id, CancellationToken cancellationToken) => store.ReadProblemAsync(id, cancellationToken);

    public Task<Checkpoint?> ReadCheckpointAsync(string id, CancellationToken cancellationToken) => Read(() => store.ReadCheckpointAsync(id, cancellationToken));

    public Task<IReadOnlyList<JournalEvent>> ReadEventsAsync(string id, long afterSequence, int limit, CancellationToken cancellationToken) =>
        Read(() => store.ReadEventsAsync(id, afterSequence, limit, cancellationToken));

    public Task<IReadOnlyList<JournalEntry>> ReadResultsAsync(string id, long afterNumber, int limit, CancellationToken cancellationToken) =>
        Read(() => store.ReadResultsAsync(id, afterNumber, limit, cancellationToken));

    public Task<IReadOnlyList<JournalEntry>> FindTrialsAsync(string id, IReadOnlyCollection<long> trials, CancellationToken cancellationToken) =>
        Read(() => store.FindTrialsAsync(id, trials, cancellationToken));

    public Task<long> ReadLastTrialAsync(string id, CancellationToken cancellationToken) => Read(() => store.ReadLastTrialAsync(id, cancellationToken));

    public Task<long> ReadLastIterationAsync(string id, CancellationToken cancellationToken) => Read(() => store.ReadLastIterationAsync(id, cancellationToken));

    public Task<IReadOnlyList<JournalEntry>> FindPointsAsync(string id, IReadOnlyList<double[]> points, long upToSequence, CancellationToken cancellationToken) =>
        Read(() => store.FindPointsAsync(id, points, upToSequence, cancellationToken));

    // A coordinator has no use for the rest.
    public Task<RunRecord> CreateAsync(RunRecord run, ProblemSource problem, IReadOnlyList<JournalEvent>? events, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<RunRecord?> FindAsync(string name, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<RunRecord?> GetAsync(string id, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<IReadOnlyList<RunRecord>> ListAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<IReadOnlyList<string>> ListUnattendedRunningAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<RunRecord?> ClaimAsync(string id, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task<bool> StopAsync(string id, RunStatus status, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task ReopenAsync(RunRecord run, CancellationToken cancellationToken) => throw new NotSupportedException();

    public IAsyncEnumerable<JournalEntry> ReadByIterationAsync(string id, CancellationToken cancellationToken) => throw new NotSupportedException();

    public Task DeleteAsync(string id, CancellationToken cancellationToken) => throw new NotSupportedException();

    public IDisposable? TryLock(string id) => throw new NotSupportedException();

    public ValueTask DisposeAsync() => default;

    private Task<T> Read<T>(Func<Task<T>> read)
    {
        mayFail();
        return Task.FromResult(Wait(read));
    }
}
