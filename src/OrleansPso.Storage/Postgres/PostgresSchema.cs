using OrleansPso.Storage.Format;
using OrleansPso.Storage.OlderFormats;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>Creates and upgrades a cluster's tables.</summary>
internal static class PostgresSchema
{
    /// <summary>The advisory lock under which one of several starting silos changes the schema: "OPSO".</summary>
    private const long MigrationLock = 0x4F50534F;

    private const string Blob = "BYTEA";

    // Numbers don't compress, and trying costs more than the rest of a commit.
    private const string NoCompression = """
        ALTER TABLE journal ALTER entry SET STORAGE EXTERNAL;
        ALTER TABLE checkpoint_sections ALTER state SET STORAGE EXTERNAL;
        """;

    public static Task<int> LockAsync(SqlSession session) => session.ExecuteAsync("SELECT pg_advisory_xact_lock(@1)", MigrationLock);

    /// <summary>Call it in a transaction. Where nothing is to do, it takes no lock and needs no right to create.</summary>
    public static async Task MigrateAsync(SqlSession session, ClusterUrl url, AppendRows append)
    {
        if (!StoreFormat.IsBehind(await ReadVersionAsync(session), url.ToString()))
        {
            return;
        }

        session.IsPatient = true;
        await LockAsync(session);
        var version = await ReadVersionAsync(session);

        if (version == 0)
        {
            await CreateAsync(session);
        }
        else if (StoreFormat.IsBehind(version, url.ToString()))
        {
            await session.ExecuteAsync(OlderTables.ToToday(version, Blob) + OlderTables.ClusterToToday(version) + NoCompression);
            await new StoreUpgrade(session, append, workDirectory: null).RunAsync();
            await session.ExecuteAsync("UPDATE cluster SET format_version = @1", StoreFormat.Version);
        }
    }

    /// <summary>0 for a database without our tables.</summary>
    public static async Task<long> ReadVersionAsync(SqlSession session) =>
        await session.NumberAsync("SELECT count(*) FROM pg_tables WHERE schemaname = @1 AND tablename = 'cluster'", ClusterUrl.Schema) == 0
            ? 0
            : await session.NumberAsync($"SELECT format_version FROM {ClusterUrl.Schema}.cluster")
                ?? throw new InvalidDataException("the table 'cluster' is empty");

    private static async Task CreateAsync(SqlSession session)
    {
        // IF NOT EXISTS would refuse a user who was given the schema but may not create one.
        if (await session.NumberAsync("SELECT count(*) FROM pg_namespace WHERE nspname = @1", ClusterUrl.Schema) == 0)
        {
            await session.ExecuteAsync($"CREATE SCHEMA {ClusterUrl.Schema}");
        }

        await session.ExecuteAsync($"""
            {RunTables.All("BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY", Blob)}
            {NoCompression}
            {MembershipSql.Tables}
            CREATE TABLE cluster (format_version INTEGER NOT NULL, id TEXT NOT NULL, certificate TEXT NOT NULL, release TEXT, release_claimed TIMESTAMPTZ);
            """);
        await session.ExecuteAsync(
            "INSERT INTO cluster (format_version, id, certificate) VALUES (@1, @2, @3)", StoreFormat.Version, $"pso-{Guid.NewGuid():N}", ClusterCredentials.CreatePem());
    }
}
