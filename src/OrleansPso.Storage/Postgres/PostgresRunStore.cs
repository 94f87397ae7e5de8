using OrleansPso.Storage.Format;
using OrleansPso.Storage.OlderFormats;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>The store of a cluster, which also holds its membership and its credentials.</summary>
internal sealed class PostgresRunStore : SqlRunStore
{
    /// <summary>One statement, and so one round trip and one transaction, for any number of events.</summary>
    private const string Commit = $"""
        WITH run AS ({RunQueries.CommitProgress}),
        appended AS (
            INSERT INTO journal (run, {JournalRow.Columns})
            SELECT number, events.* FROM run, unnest(@8, @9, @10, @11, @12, @13, @14, @15) AS events
            ON CONFLICT DO NOTHING)
        SELECT number FROM run
        """;

    private const string Append = $"INSERT INTO journal (run, {JournalRow.Columns}) SELECT @1, events.* FROM unnest(@2, @3, @4, @5, @6, @7, @8, @9) AS events";

    private readonly ClusterUrl _url;
    private readonly TimeProvider _time;
    private readonly PostgresDatabase _database;

    private PostgresRunStore(ClusterUrl url, TimeProvider time) => (_url, _time, _database) = (url, time, new(url, time));

    /// <summary>Connects, and creates or upgrades the tables if need be. Any number of processes may do so at once.</summary>
    public static async Task<PostgresRunStore> OpenAsync(ClusterUrl url, TimeProvider? time = null, CancellationToken cancellationToken = default)
    {
        var store = new PostgresRunStore(url, time ?? TimeProvider.System);
        try
        {
            await store.WriteAsync(session => StrayTables.RescueAsync(session, ClusterUrl.Schema, PostgresSchema.LockAsync), cancellationToken);
            await store.GuardAsync(guard => guard.AwaitUpgradeAsync(), cancellationToken);
            return await store.WriteAsync(
                async session =>
                {
                    await PostgresSchema.MigrateAsync(session, url, store.AppendAsync);
                    return store;
                },
                cancellationToken);
        }
        catch
        {
            await store.DisposeAsync();
            throw;
        }
    }

    /// <summary>Call it before a silo starts.</summary>
    /// <exception cref="StoreException">Silos of another release are up.</exception>
    public Task JoinAsync(CancellationToken cancellationToken) => GuardAsync(guard => guard.JoinAsync(), cancellationToken);

    public async Task<ClusterCredentials> ReadCredentialsAsync(CancellationToken cancellationToken = default) =>
        (await ReadAsync(
            session => session.QueryAsync("SELECT id, certificate FROM cluster", row => ClusterCredentials.FromPem(row.GetString(0), row.GetString(1))),
            cancellationToken)).Single();

    /// <summary>The active silos that have reported lately. A killed one counts for up to 45 s more.</summary>
    public async Task<int> CountLiveSilosAsync(CancellationToken cancellationToken = default) =>
        (int)(await ReadAsync(session => session.NumberAsync(MembershipSql.CountLiveSilos), cancellationToken) ?? 0);

    public override IDisposable TryLock(string id) => new NoLock();

    public override ValueTask DisposeAsync() => _database.DisposeAsync();

    protected override Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => _database.UseAsync(work, cancellationToken);

    protected override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => _database.InTransactionAsync(work, cancellationToken);

    protected override Task<bool> TryCommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken)
    {
        // Most commits are one statement, which needs no transaction around it.
        return commit.Checkpoint is null && !commit.Events.Any(happened => happened is FailureRetracted)
            ? ReadAsync(CommitAsync, cancellationToken)
            : WriteAsync(CommitAsync, cancellationToken);

        async Task<bool> CommitAsync(SqlSession session)
        {
            if (await session.NumberAsync(Commit, [.. session.CommitArguments(id, epoch, commit), .. ColumnsOf(JournalRow.Of(commit.Events))]) is not { } run)
            {
                return false;
            }

            await session.MarkRetractedAsync(run, commit.Events);
            if (commit.Checkpoint is { } checkpoint)
            {
                await session.ReplaceCheckpointAsync(run, checkpoint);
            }

            return true;
        }
    }

    protected override Task AppendAsync(SqlSession session, long run, JournalRow[] rows) => session.ExecuteAsync(Append, [run, .. ColumnsOf(rows)]);

    protected override bool IsAbandoned(string id) => false;

    private static object[] ColumnsOf(JournalRow[] rows) =>
    [
        Array.ConvertAll(rows, row => row.Sequence),
        Array.ConvertAll(rows, row => (int)row.Kind),
        Array.ConvertAll(rows, row => row.Results),
        Array.ConvertAll(rows, row => row.Id.Number),
        Array.ConvertAll(rows, row => row.Id.Iteration),
        Array.ConvertAll(rows, row => row.Id.Particle),
        Array.ConvertAll(rows, row => row.PointKey),
        Array.ConvertAll(rows, row => row.Blob),
    ];

    private Task<bool> GuardAsync(Func<ReleaseGuard, Task> check, CancellationToken cancellationToken) => ReadAsync(
        async session =>
        {
            await check(new ReleaseGuard(session, _url, _time, cancellationToken));
            return true;
        },
        cancellationToken);

    private sealed class NoLock : IDisposable
    {
        public void Dispose()
        {
        }
    }
}
