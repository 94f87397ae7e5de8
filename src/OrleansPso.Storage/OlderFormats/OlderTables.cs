using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// The scripts that give a store of format 1 or 2 today's tables. They set its journal aside for <see cref="StoreUpgrade"/>.
/// The new one has a column that no older release fills, so a process of those that is still up can add no result.
/// </summary>
internal static class OlderTables
{
    public const string Journal = "older_journal";

    public static string ToToday(long version, string blob) => $"""
        {(version == 1 ? Format1To2(blob) : "DROP INDEX journal_other_events;")}
        DROP INDEX journal_by_iteration;
        DROP INDEX journal_by_point;
        ALTER TABLE journal RENAME TO {Journal};
        {RunTables.Journal(blob)}
        """;

    /// <summary>For the tables that only PostgreSQL has.</summary>
    public static string ClusterToToday(long version) => version > 1 ? "" : """
        ALTER TABLE cluster ADD COLUMN release TEXT, ADD COLUMN release_claimed TIMESTAMPTZ;
        DROP TABLE IF EXISTS orleansquery;
        """;

    private static string Format1To2(string blob) => $"""
        ALTER TABLE journal ADD COLUMN kind INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE journal ADD COLUMN results BIGINT;
        {RunTables.CheckpointSections(blob)}
        INSERT INTO checkpoint_sections SELECT run, 0, sequence, '{Format1Checkpoint.SectionName}', 1, state FROM checkpoints;
        DROP TABLE checkpoints;
        """;
}
