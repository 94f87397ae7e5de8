using System.Data;
using Npgsql;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>A pool of connections to a cluster's database. Whatever goes wrong with it surfaces as a <see cref="StoreException"/>.</summary>
internal sealed class PostgresDatabase(ClusterUrl url, TimeProvider time) : IAsyncDisposable
{
    /// <summary>
    /// Sent with each command, for its transaction alone: a pooler such as PgBouncer may give each transaction another session.
    /// Every order we ask for has an index, but until a new run is in its statistics the planner would sort the rest of the
    /// journal for each page. And a process that freezes in a transaction must not keep a run's row locked.
    /// </summary>
    private const string Settings = $"""
        SELECT set_config('search_path', '{ClusterUrl.Schema}', true), set_config('enable_sort', 'off', true),
            set_config('idle_in_transaction_session_timeout', '15s', true);
        """;

    private readonly NpgsqlDataSource _pool = url.CreateDataSource();

    /// <summary>Each statement is a transaction of its own.</summary>
    public Task<T> UseAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) =>
        ConnectedAsync(connection => work(new SqlSession(connection, time, cancellationToken) { Preamble = Settings }), cancellationToken);

    public Task<T> InTransactionAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => ConnectedAsync(
        async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellationToken);
            var result = await work(new SqlSession(connection, time, cancellationToken) { Preamble = Settings });
            await transaction.CommitAsync(cancellationToken);
            return result;
        },
        cancellationToken);

    public ValueTask DisposeAsync() => _pool.DisposeAsync();

    private async Task<T> ConnectedAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancellationToken)
    {
        // Off the caller's scheduler, which may be a grain's: encoding a large commit takes a while.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            // Of several hosts, the first that takes writes.
            await using var connection = await (_pool is NpgsqlMultiHostDataSource hosts
                ? hosts.OpenConnectionAsync(TargetSessionAttributes.ReadWrite, cancellationToken)
                : _pool.OpenConnectionAsync(cancellationToken));
            return await work(connection);
        }
        catch (Exception error) when (PostgresErrors.CanExplain(error))
        {
            throw PostgresErrors.Explain(error, url);
        }
    }
}
