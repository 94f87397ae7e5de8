using System.Data;
using System.Diagnostics;
using Npgsql;
using OrleansPso.Storage.Format;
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
            SELECT number, events.* FROM run, unnest(@8, @9, @10, @11, @12, @13, @14) AS events
            ON CONFLICT DO NOTHING)
        SELECT number FROM run
        """;

    /// <summary>
    /// Every order we ask for has an index, but until a new run is in its statistics the planner would sort the rest of the
    /// journal for each page. And a process that freezes in a transaction must not keep a run's row locked.
    /// </summary>
    private const string SessionSettings = "SET enable_sort = off; SET idle_in_transaction_session_timeout = '15s'";

    private readonly ClusterUrl _url;
    private readonly TimeProvider _time;
    private readonly NpgsqlDataSource _connections;

    private PostgresRunStore(ClusterUrl url, TimeProvider time)
    {
        (_url, _time) = (url, time);
        _connections = new NpgsqlDataSourceBuilder(url.ConnectionString)
            .UsePhysicalConnectionInitializer(
                _ => throw new UnreachableException("Connections are opened asynchronously."),
                connection => new SqlSession(connection, time, CancellationToken.None).ExecuteAsync(SessionSettings))
            .Build();
    }

    /// <summary>Connects, and creates or upgrades the tables if need be. Any number of processes may do so at once.</summary>
    public static async Task<PostgresRunStore> OpenAsync(ClusterUrl url, TimeProvider? time = null, CancellationToken cancellationToken = default)
    {
        var store = new PostgresRunStore(url, time ?? TimeProvider.System);
        try
        {
            await store.GuardAsync(guard => guard.AwaitUpgradeAsync(), cancellationToken);
            return await store.WriteAsync(
                async session =>
                {
                    await PostgresSchema.MigrateAsync(session, url);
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

    public override ValueTask DisposeAsync() => _connections.DisposeAsync();

    protected override Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) =>
        ConnectedAsync(connection => work(new SqlSession(connection, _time, cancellationToken)), cancellationToken);

    protected override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => ConnectedAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellationToken);
            var result = await work(new SqlSession(connection, _time, cancellationToken));
            await transaction.CommitAsync(cancellationToken);
            return result;
        },
        cancellationToken);

    protected override Task<bool> TryCommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken)
    {
        // Most commits have no checkpoint, and are then one statement, which needs no transaction around it.
        return commit.Checkpoint is null ? ReadAsync(CommitAsync, cancellationToken) : WriteAsync(CommitAsync, cancellationToken);

        async Task<bool> CommitAsync(SqlSession session)
        {
            var rows = JournalRow.Of(commit.Events);
            object?[] arguments =
            [
                .. session.CommitArguments(id, epoch, commit),
                Array.ConvertAll(rows, row => row.Sequence),
                Array.ConvertAll(rows, row => row.Kind),
                Array.ConvertAll(rows, row => row.Results),
                Array.ConvertAll(rows, row => row.Iteration),
                Array.ConvertAll(rows, row => row.Particle),
                Array.ConvertAll(rows, row => row.PointKey),
                Array.ConvertAll(rows, row => row.Blob),
            ];
            var run = await session.NumberAsync(Commit, arguments);
            if (run is not null && commit.Checkpoint is { } checkpoint)
            {
                await session.ReplaceCheckpointAsync(run.Value, checkpoint);
            }

            return run is not null;
        }
    }

    protected override bool IsAbandoned(string id) => false;

    private Task<bool> GuardAsync(Func<ReleaseGuard, Task> check, CancellationToken cancellationToken) => ReadAsync(
        async session =>
        {
            await check(new ReleaseGuard(session, _url, _time, cancellationToken));
            return true;
        },
        cancellationToken);

    private async Task<T> ConnectedAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancellationToken)
    {
        // Off the caller's scheduler, which may be a grain's: encoding a large commit takes a while.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            await using var connection = await _connections.OpenConnectionAsync(cancellationToken);
            return await work(connection);
        }
        catch (Exception error) when (PostgresErrors.CanExplain(error))
        {
            throw PostgresErrors.Explain(error, _url);
        }
    }

    private sealed class NoLock : IDisposable
    {
        public void Dispose()
        {
        }
    }
}
