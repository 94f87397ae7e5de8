using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>Behind a pooler that dropped its search path, release 1 made our schema in PostgreSQL but put the tables in <c>public</c>.</summary>
internal static class StrayTables
{
    private static readonly string[] Names = ["runs", "problems", "problem_files", "checkpoints", "journal", "orleansquery", "membership", "silos", "cluster"];

    /// <summary>Moves them to the schema, and returns whether it has. Call it in a transaction.</summary>
    public static async Task<bool> RescueAsync(SqlSession session, string schema, Func<SqlSession, Task> takeLock)
    {
        if (!await ExistAsync(session, schema))
        {
            return false;
        }

        await takeLock(session);
        if (!await ExistAsync(session, schema))
        {
            return false;
        }

        foreach (var table in Names)
        {
            await session.ExecuteAsync($"ALTER TABLE public.{table} SET SCHEMA {schema}");
        }

        return true;
    }

    private static async Task<bool> ExistAsync(SqlSession session, string schema) => await session.NumberAsync($"""
        SELECT count(*) FROM pg_tables
        WHERE schemaname = 'public' AND tablename = 'cluster'
            AND EXISTS (SELECT FROM pg_attribute WHERE attrelid = to_regclass('public.cluster') AND attname = 'format_version')
            AND to_regnamespace('{schema}') IS NOT NULL AND to_regclass('{schema}.cluster') IS NULL
        """) > 0;
}
