using OrleansPso.Storage.Format;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.Postgres;

/// <summary>Creates and upgrades a cluster's tables.</summary>
internal static class PostgresSchema
{
    /// <summary>The advisory lock under which one of several starting silos changes the schema: "OPSO".</summary>
    private const long MigrationLock = 0x4F50534F;

    private static readonly string[] Release1Tables = ["runs", "problems", "problem_files", "checkpoints", "journal", "orleansquery", "membership", "silos", "cluster"];

    private static readonly string[] Migrations =
    [
        $"""
        {RunTables.Version1("BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY", "BYTEA")}
        {MembershipSql.Tables}
        CREATE TABLE cluster (format_version INTEGER NOT NULL, id TEXT NOT NULL, certificate TEXT NOT NULL);

        -- Numbers don't compress, and trying costs more than the rest of a commit.
        ALTER TABLE journal ALTER entry SET STORAGE EXTERNAL;
        ALTER TABLE checkpoints ALTER state SET STORAGE EXTERNAL;
        """,
        $"""
        {RunTables.Version2("BYTEA")}
        ALTER TABLE checkpoint_sections ALTER state SET STORAGE EXTERNAL;
        ALTER TABLE cluster ADD COLUMN release TEXT, ADD COLUMN release_claimed TIMESTAMPTZ;
        DROP TABLE IF EXISTS orleansquery;
        """,
    ];

    /// <summary>Call it in a transaction. Where nothing is to do, it takes no lock and needs no right to create.</summary>
    public static async Task MigrateAsync(SqlSession session, ClusterUrl url)
    {
        if (!StoreFormat.PendingMigrations(await ReadVersionAsync(session), Migrations, url.ToString()).Any())
        {
            return;
        }

        session.IsPatient = true;
        await session.ExecuteAsync("SELECT pg_advisory_xact_lock(@1)", MigrationLock);
        var version = await ReadVersionAsync(session);

        // IF NOT EXISTS would refuse a user who was given the schema but may not create one.
        if (await session.NumberAsync("SELECT count(*) FROM pg_namespace WHERE nspname = @1", ClusterUrl.Schema) == 0)
        {
            await session.ExecuteAsync($"CREATE SCHEMA {ClusterUrl.Schema}");
        }

        foreach (var script in StoreFormat.PendingMigrations(version, Migrations, url.ToString()))
        {
            await session.ExecuteAsync(script);
        }

        if (version == 0)
        {
            await FoundClusterAsync(session);
        }

        await session.ExecuteAsync("UPDATE cluster SET format_version = @1", StoreFormat.Version);
    }

    /// <summary>
    /// Behind a pooler that dropped its search path, release 1 made our schema but put the tables in <c>public</c>. Call it in a transaction.
    /// Returns whether it has moved them.
    /// </summary>
    public static async Task<bool> RescueFromPublicAsync(SqlSession session)
    {
        const string IsAstray = $"""
            SELECT count(*) FROM pg_tables WHERE schemaname = 'public' AND tablename = 'cluster'
            AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = to_regclass('public.cluster') AND attname = 'format_version')
            AND to_regnamespace('{ClusterUrl.Schema}') IS NOT NULL AND to_regclass('{ClusterUrl.Schema}.cluster') IS NULL
            """;
        if (await session.NumberAsync(IsAstray) == 0)
        {
            return false;
        }

        await session.ExecuteAsync("SELECT pg_advisory_xact_lock(@1)", MigrationLock);
        foreach (var table in await session.NumberAsync(IsAstray) == 0 ? [] : Release1Tables)
        {
            await session.ExecuteAsync($"ALTER TABLE public.{table} SET SCHEMA {ClusterUrl.Schema}");
        }

        return true;
    }

    /// <summary>0 for a database without our tables.</summary>
    public static async Task<long> ReadVersionAsync(SqlSession session) =>
        await session.NumberAsync("SELECT count(*) FROM pg_tables WHERE schemaname = @1 AND tablename = 'cluster'", ClusterUrl.Schema) == 0
            ? 0
            : await session.NumberAsync($"SELECT format_version FROM {ClusterUrl.Schema}.cluster")
                ?? throw new InvalidDataException("the table 'cluster' is empty");

    private static Task<int> FoundClusterAsync(SqlSession session) => session.ExecuteAsync(
        "INSERT INTO cluster (format_version, id, certificate) VALUES (@1, @2, @3)", StoreFormat.Version, $"pso-{Guid.NewGuid():N}", ClusterCredentials.CreatePem());
}
