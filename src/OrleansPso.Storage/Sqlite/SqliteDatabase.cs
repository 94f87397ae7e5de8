using Microsoft.Data.Sqlite;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.OlderFormats;
using OrleansPso.Storage.Sql;
using static SQLitePCL.raw;

namespace OrleansPso.Storage.Sqlite;

/// <summary>Creates, opens and upgrades the database file of a store.</summary>
internal static class SqliteDatabase
{
    public const string FileName = "runs.db";

    /// <summary>"OPSO", which tells our file from any other SQLite database.</summary>
    private const int ApplicationId = 0x4F50534F;

    private const int BusySeconds = 60;
    private const string Blob = "BLOB";

    public static string WorkDirectoryIn(string directory) => Path.Combine(directory, "work");

    /// <summary>Stored problems hold commands that a resume will run, so a new folder is for its owner alone.</summary>
    public static void CreateFolder(string directory)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(directory);
            return;
        }

        const UnixFileMode ReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Directory.CreateDirectory(directory, ReadWrite | UnixFileMode.UserExecute);

        // The folder may be older, and open to others. SQLite's side files take the mode of this one.
        // It must not be opened if it exists: closing a file drops every POSIX lock that this process has on it.
        var path = Path.Combine(directory, FileName);
        try
        {
            new FileStream(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.ReadWrite,
                UnixCreateMode = ReadWrite,
            }).Dispose();
        }
        catch (IOException) when (File.Exists(path))
        {
            // The store is there already.
        }
    }

    /// <summary>Unpooled, since Microsoft.Data.Sqlite's pool can lend one handle twice.</summary>
    public static SqliteConnection Connect(string directory)
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = Path.Combine(directory, FileName),
            Mode = OperatingSystem.IsWindows() ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        }.ConnectionString);
        connection.Open();

        // SQLite's own wait retries within milliseconds, where the provider's sleeps 150 ms.
        _ = sqlite3_busy_timeout(connection.Handle, 1_000);
        return connection;
    }

    /// <summary>Readies the one connection that writes, and brings the tables to this release's format.</summary>
    public static async Task PrepareAsync(SqlSession session, string directory, LockFiles locks, bool isShared, AppendRows append)
    {
        var isCurrent = !StoreFormat.IsBehind(await ReadVersionAsync(session), directory);

        // A write-ahead log is indexed in shared memory, which two machines don't have.
        // FULL flushes the log at every commit, and fullfsync makes macOS mean it. The cache holds the index of points.
        await session.ExecuteAsync(
            $"""
            PRAGMA journal_mode = {(isShared ? "TRUNCATE" : "WAL")};
            PRAGMA synchronous = FULL;
            PRAGMA fullfsync = ON;
            PRAGMA cache_size = -32000;
            PRAGMA wal_autocheckpoint = 8000;
            PRAGMA journal_size_limit = 67108864;
            """);
        if (isCurrent)
        {
            return;
        }

        // Asked again under the write lock, since another process may be creating the store too.
        await session.ExecuteAsync("BEGIN IMMEDIATE");
        var version = await ReadVersionAsync(session);
        if (version == 0)
        {
            await session.ExecuteAsync(RunTables.All("INTEGER PRIMARY KEY AUTOINCREMENT", Blob));
        }
        else if (StoreFormat.IsBehind(version, directory))
        {
            await RefuseWhileInUseAsync(session, directory, locks);
            await session.ExecuteAsync(OlderTables.ToToday(version, Blob));
            await new StoreUpgrade(session, append, WorkDirectoryIn(directory)).RunAsync();
        }

        await session.ExecuteAsync($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {StoreFormat.Version}; COMMIT");
    }

    /// <summary>An upgrade would end the runs that an older release is working on.</summary>
    private static async Task RefuseWhileInUseAsync(SqlSession session, string directory, LockFiles locks)
    {
        var running = await session.QueryAsync("SELECT id, name FROM runs WHERE status = 'running'", row => (Id: row.GetString(0), Name: row.GetString(1)));
        if (running.FirstOrDefault(run => locks.IsHeld(run.Id)).Name is { } name)
        {
            throw new StoreException(
                $"An older release of OrleansPso is running '{name}' in the store {directory}, and this one would have to upgrade the store under it."
                + " Stop that process or let it finish, and try again. Nothing was changed.");
        }
    }

    private static async Task<long> ReadVersionAsync(SqlSession session)
    {
        var header = await session.QueryAsync(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
            row => (Application: row.GetInt64(0), Version: row.GetInt64(1), Tables: row.GetInt64(2)));
        var (application, version, tables) = header[0];
        return application == ApplicationId || tables == 0
            ? version
            : throw new SqliteException("The database belongs to another program.", SQLITE_NOTADB);
    }
}
