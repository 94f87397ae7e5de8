using OrleansPso.Problems.Files;
using OrleansPso.Storage.Errors;

namespace OrleansPso.Storage.Runs;

/// <summary>
/// Runs with their problems, journals and checkpoints. Thread-safe, and no task does I/O on its caller's thread.
/// Whatever goes wrong with the database surfaces as a <see cref="StoreException"/>.
/// </summary>
internal interface IRunStore : IAsyncDisposable
{
    /// <summary>Stores a new run, with the events that its journal begins with. Safe to repeat after a lost reply.</summary>
    /// <exception cref="RunExistsException">Another run has that name.</exception>
    Task<RunRecord> CreateAsync(RunRecord run, ProblemSource problem, IReadOnlyList<JournalEvent>? events = null, CancellationToken cancellationToken = default);

    Task<RunRecord?> FindAsync(string name, CancellationToken cancellationToken = default);

    Task<RunRecord?> GetAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>All runs, oldest first.</summary>
    Task<IReadOnlyList<RunRecord>> ListAsync(CancellationToken cancellationToken = default);

    /// <summary>The ids of the runs that a server should keep going, whether or not anyone holds their lock.</summary>
    Task<IReadOnlyList<string>> ListUnattendedRunningAsync(CancellationToken cancellationToken = default);

    Task<ProblemSource> ReadProblemAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>Takes the next epoch, which shuts out every earlier coordinator. Null unless the run is stored as running.</summary>
    Task<RunRecord?> ClaimAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>Atomic and durable, and safe to repeat after a lost reply.</summary>
    /// <exception cref="SupersededException">The epoch is old, or the run is gone.</exception>
    Task CommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken = default);

    /// <summary>Ends a running or interrupted run from outside and raises its epoch. False if it had ended already.</summary>
    Task<bool> StopAsync(string id, RunStatus status, CancellationToken cancellationToken = default);

    /// <summary>Makes a run a running one again, with this record's limit, attendance and totals. Throws if its epoch has changed since it was read.</summary>
    Task ReopenAsync(RunRecord run, CancellationToken cancellationToken = default);

    Task<Checkpoint?> ReadCheckpointAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>The next events in commit order, without the failures that the swarm has gone back on.</summary>
    Task<IReadOnlyList<JournalEvent>> ReadEventsAsync(string id, long afterSequence, int limit, CancellationToken cancellationToken = default);

    /// <summary>The results that count, of those after the first so many, in commit order.</summary>
    Task<IReadOnlyList<JournalEntry>> ReadResultsAsync(string id, long afterNumber, int limit, CancellationToken cancellationToken = default);

    /// <summary>The results that count of any of these trials, imported ones too, in commit order.</summary>
    Task<IReadOnlyList<JournalEntry>> FindTrialsAsync(string id, IReadOnlyCollection<long> trials, CancellationToken cancellationToken = default);

    /// <summary>The highest number of any trial with a result that counts, or 0.</summary>
    Task<long> ReadLastTrialAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>The highest iteration of any result, or 0.</summary>
    Task<long> ReadLastIterationAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>The results committed before the enumeration began, by iteration and then particle, in bounded memory.</summary>
    IAsyncEnumerable<JournalEntry> ReadByIterationAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>The results of any of these points, imported ones too, in commit order. Served by an index.</summary>
    Task<IReadOnlyList<JournalEntry>> FindPointsAsync(
        string id, IReadOnlyList<double[]> points, long upToSequence, CancellationToken cancellationToken = default);

    Task DeleteAsync(string id, CancellationToken cancellationToken = default);

    /// <summary>
    /// Marks this process as the one that runs the run, until disposed or dead; null if it is taken. Take it before
    /// creating or reopening the run: a running run whose lock is free is read as interrupted.
    /// A cluster's store always grants it, since its runs outlive any one process.
    /// </summary>
    IDisposable? TryLock(string id);
}
