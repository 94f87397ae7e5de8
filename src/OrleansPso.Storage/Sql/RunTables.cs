namespace OrleansPso.Storage.Sql;

/// <summary>The tables that both databases have.</summary>
internal static class RunTables
{
    public static IReadOnlyList<string> KeyedByRun { get; } = ["problems", "problem_files", "checkpoint_sections", "journal"];

    /// <summary>
    /// The other tables refer to a run by its small <c>number</c>, which is never reused. They declare no foreign key,
    /// whose check would cost more than the insert; every write goes through the run's row first.
    /// </summary>
    public static string All(string generatedKey, string blob) => $"""
        CREATE TABLE runs (
            number {generatedKey},
            id TEXT NOT NULL UNIQUE,
            name TEXT NOT NULL UNIQUE,
            status TEXT NOT NULL,
            stop_reason TEXT,
            error TEXT,
            seed BIGINT NOT NULL,
            method TEXT NOT NULL,
            evaluation_limit BIGINT,
            unattended BOOLEAN NOT NULL,
            epoch BIGINT NOT NULL,
            created BIGINT NOT NULL,
            updated BIGINT NOT NULL,
            progress TEXT NOT NULL);
        CREATE TABLE problems (
            run BIGINT PRIMARY KEY,
            file_name TEXT NOT NULL,
            content {blob} NOT NULL,
            overrides TEXT NOT NULL);
        CREATE TABLE problem_files (
            run BIGINT NOT NULL,
            ordinal INTEGER NOT NULL,
            path TEXT NOT NULL,
            executable BOOLEAN NOT NULL,
            content {blob} NOT NULL,
            PRIMARY KEY (run, ordinal));
        {CheckpointSections(blob)}

        {Journal(blob)}
        """;

    public static string CheckpointSections(string blob) => $"""
        CREATE TABLE checkpoint_sections (
            run BIGINT NOT NULL,
            ordinal INTEGER NOT NULL,
            sequence BIGINT NOT NULL,
            name TEXT NOT NULL,
            version INTEGER NOT NULL,
            state {blob} NOT NULL,
            PRIMARY KEY (run, ordinal));
        """;

    public static string Journal(string blob) => $"""
        CREATE TABLE journal (
            run BIGINT NOT NULL,
            sequence BIGINT NOT NULL,
            kind INTEGER NOT NULL,
            results BIGINT NOT NULL,
            trial BIGINT NOT NULL,
            iteration BIGINT NOT NULL,
            particle INTEGER NOT NULL,
            fingerprint BIGINT NOT NULL,
            entry {blob} NOT NULL,
            PRIMARY KEY (run, sequence));

        CREATE INDEX journal_by_trial ON journal (run, trial);
        CREATE INDEX journal_by_iteration ON journal (run, iteration, particle, sequence);
        CREATE INDEX journal_by_point ON journal (run, fingerprint);
        CREATE INDEX journal_other_events ON journal (run, results, sequence) WHERE kind <> 0;
        """;
}
