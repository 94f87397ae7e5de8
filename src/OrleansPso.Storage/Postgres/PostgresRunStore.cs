using System.Data;
using System.Diagnostics;
using Npgsql;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>The store of a cluster, which also holds its membership and its credentials.</summary>
internal sealed class PostgresRunStore : SqlRunStore
{
    /// <summary>One statement, and so one round trip and one transaction, for any number of entries.</summary>
    private const string Commit = $"""
        WITH run AS ({RunQueries.CommitProgress}),
        appended AS (
            INSERT INTO journal (run, sequence, iteration, particle, fingerprint, entry)
            SELECT number, entries.* FROM run, unnest(@8, @9, @10, @11, @12) AS entries
            ON CONFLICT DO NOTHING),
        saved AS (
            INSERT INTO checkpoints (run, sequence, state)
            SELECT number, @13::BIGINT, @14::BYTEA FROM run WHERE @13::BIGINT IS NOT NULL
            {RunQueries.ReplaceOlderCheckpoint})
        SELECT number FROM run
        """;

    /// <summary>
    /// Every order we ask for has an index, but until a new run is in its statistics the planner would sort the rest of the
    /// journal for each page. And a process that freezes in a transaction must not keep a run's row locked.
    /// </summary>
    private const string SessionSettings = "SET enable_sort = off; SET idle_in_transaction_session_timeout = '15s'";

    private readonly ClusterUrl _url;
    private readonly NpgsqlDataSource _connections;

    private PostgresRunStore(ClusterUrl url)
    {
        _url = url;
        _connections = new NpgsqlDataSourceBuilder(url.ConnectionString)
            .UsePhysicalConnectionInitializer(
                _ => throw new UnreachableException("Connections are opened asynchronously."),
                connection => new SqlSession(connection, CancellationToken.None).ExecuteAsync(SessionSettings))
            .Build();
    }

    /// <summary>Connects, and creates the tables if they are not there yet. Any number of processes may do so at once.</summary>
    public static async Task<PostgresRunStore> OpenAsync(ClusterUrl url, CancellationToken cancellationToken = default)
    {
        var store = new PostgresRunStore(url);
        try
        {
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
        ConnectedAsync(connection => work(new SqlSession(connection, cancellationToken)), cancellationToken);

    protected override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => ConnectedAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellationToken);
            var result = await work(new SqlSession(connection, cancellationToken));
            await transaction.CommitAsync(cancellationToken);
            return result;
        },
        cancellationToken);

    protected override Task<bool> TryCommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken) => ConnectedAsync(
        async connection =>
        {
            var entries = commit.Entries;
            object?[] arguments =
            [
                .. RunQueries.CommitArguments(id, epoch, commit),
                entries.Select(entry => entry.Sequence).ToArray(),
                entries.Select(entry => entry.Iteration).ToArray(),
                entries.Select(entry => entry.Particle).ToArray(),
                entries.Select(entry => StoreFormat.IndexKey(Fingerprint.Of(entry.Point))).ToArray(),
                EntryCodec.Encode(entries),
                commit.Checkpoint?.Sequence,
                commit.Checkpoint?.State,
            ];
            return await new SqlSession(connection, cancellationToken).NumberAsync(Commit, arguments) is not null;
        },
        cancellationToken);

    protected override bool IsAbandoned(string id) => false;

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
