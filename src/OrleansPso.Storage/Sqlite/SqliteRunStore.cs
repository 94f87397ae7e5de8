using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Sqlite;

/// <summary>The store of embedded runs: a folder with one SQLite file, which any number of processes may use at once.</summary>
internal sealed class SqliteRunStore : SqlRunStore
{
    private const int MostReaders = 4;

    private readonly SqliteConnection _writer;
    private readonly SemaphoreSlim _writerTurn = new(1);
    private readonly ConcurrentStack<SqliteConnection> _idleReaders = new();
    private readonly SemaphoreSlim _readerTurns = new(MostReaders);
    private readonly LockFiles _locks;
    private readonly TimeProvider _time;
    private int _disposed;

    private SqliteRunStore(string fullPath, SqliteConnection writer, LockFiles locks, TimeProvider time)
    {
        Directory = fullPath;
        _writer = writer;
        _locks = locks;
        _time = time;
    }

    /// <summary>The full path of the store's folder.</summary>
    public string Directory { get; }

    /// <summary>Where its runs' evaluations work, each run in a folder that is named after its id.</summary>
    public string WorkDirectory => SqliteDatabase.WorkDirectoryIn(Directory);

    /// <summary>Lets those who only look avoid creating a store.</summary>
    public static bool Exists(string directory)
    {
        try
        {
            _ = File.GetAttributes(Path.Combine(directory, SqliteDatabase.FileName));
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Someone else's folder counts: opening it tells the user what is wrong.
            return error is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Opens the store, creating it if need be. A test may say what kind of <paramref name="mount"/> it lies on.</summary>
    public static Task<SqliteRunStore> OpenAsync(string directory, TimeProvider? time = null, Mount? mount = null, CancellationToken cancellationToken = default) => Task.Run(
        async () =>
        {
            var fullPath = Path.GetFullPath(directory);
            SqliteConnection? writer = null;
            try
            {
                SqliteDatabase.CreateFolder(fullPath);
                var isShared = SharedFolder.Prepare(fullPath, mount ?? Mount.Of(fullPath), Environment.MachineName);
                writer = SqliteDatabase.Connect(fullPath);
                var store = new SqliteRunStore(fullPath, writer, new LockFiles(Path.Combine(fullPath, "locks")), time ?? TimeProvider.System);
                await SqliteDatabase.PrepareAsync(new SqlSession(writer, store._time, cancellationToken), fullPath, store._locks, isShared, store.AppendAsync);
                return store;
            }
            catch (Exception error)
            {
                writer?.Dispose();
                if (SqliteErrors.CanExplain(error))
                {
                    throw SqliteErrors.Explain(error, fullPath);
                }

                throw;
            }
        },
        cancellationToken);

    public override async Task DeleteAsync(string id, CancellationToken cancellationToken = default)
    {
        await base.DeleteAsync(id, cancellationToken);
        await Task.Run(() => _locks.Remove(id), CancellationToken.None);
    }

    public override IDisposable? TryLock(string id)
    {
        try
        {
            return _locks.TryLock(id);
        }
        catch (Exception error) when (SqliteErrors.CanExplain(error))
        {
            throw SqliteErrors.Explain(error, Directory);
        }
    }

    public override async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
        {
            return;
        }

        for (var i = 0; i < MostReaders; i++)
        {
            await _readerTurns.WaitAsync();
        }

        await _writerTurn.WaitAsync();
        foreach (var connection in _idleReaders.Append(_writer))
        {
            await connection.DisposeAsync();
        }

        _readerTurns.Release(MostReaders);
        _writerTurn.Release();
    }

    protected override Task<T> ReadAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => InTurnAsync(
        _readerTurns,
        async () =>
        {
            var reader = _idleReaders.TryPop(out var idle) ? idle : SqliteDatabase.Connect(Directory);
            try
            {
                return await work(new SqlSession(reader, _time, cancellationToken));
            }
            finally
            {
                _idleReaders.Push(reader);
            }
        },
        cancellationToken);

    protected override Task<T> WriteAsync<T>(Func<SqlSession, Task<T>> work, CancellationToken cancellationToken) => InTurnAsync(
        _writerTurn,
        async () =>
        {
            var session = new SqlSession(_writer, _time, CancellationToken.None);
            await session.ExecuteAsync("BEGIN IMMEDIATE");
            try
            {
                var result = await work(session);
                await session.ExecuteAsync("COMMIT");
                return result;
            }
            finally
            {
                // After some errors, a full disk among them, SQLite has rolled back by itself.
                if (SQLitePCL.raw.sqlite3_get_autocommit(_writer.Handle) == 0)
                {
                    await session.ExecuteAsync("ROLLBACK");
                }
            }
        },
        cancellationToken);

    protected override Task<bool> TryCommitAsync(string id, long epoch, RunCommit commit, CancellationToken cancellationToken) => WriteAsync(
        async session =>
        {
            if (await session.NumberAsync(RunQueries.CommitProgress, session.CommitArguments(id, epoch, commit)) is not { } run)
            {
                return false;
            }

            await AppendAsync(session, run, JournalRow.Of(commit.Events));
            await session.MarkRetractedAsync(run, commit.Events);
            if (commit.Checkpoint is { } checkpoint)
            {
                await session.ReplaceCheckpointAsync(run, checkpoint);
            }

            return true;
        },
        cancellationToken);

    protected override Task AppendAsync(SqlSession session, long run, JournalRow[] rows)
    {
        SqliteJournalWriter.Append(_writer, run, rows);
        return Task.CompletedTask;
    }

    protected override bool IsAbandoned(string id) => !_locks.IsHeld(id);

    /// <summary>SQLite blocks even in its asynchronous methods, so the work leaves the caller's thread.</summary>
    private async Task<T> InTurnAsync<T>(SemaphoreSlim turns, Func<Task<T>> work, CancellationToken cancellationToken)
    {
        await turns.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            ObjectDisposedException.ThrowIf(_disposed == 1, this);
            return await work();
        }
        catch (Exception error) when (SqliteErrors.CanExplain(error))
        {
            throw SqliteErrors.Explain(error, Directory);
        }
        finally
        {
            turns.Release();
        }
    }
}
