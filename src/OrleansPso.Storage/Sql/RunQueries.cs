using System.Data.Common;
using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Sql;

/// <summary>Statements on a run's own row.</summary>
internal static class RunQueries
{
    /// <summary>The number of the run whose id is the first argument.</summary>
    public const string NumberOfRun = "(SELECT number FROM runs WHERE id = @1)";

    /// <summary>The first step of a commit, which returns no row to a superseded coordinator. Takes <see cref="CommitArguments"/>.</summary>
    public const string CommitProgress = """
        UPDATE runs
        SET progress = CASE WHEN status = 'running' THEN @3 ELSE progress END, updated = @4,
            status = coalesce(@5, status), stop_reason = coalesce(@6, stop_reason), error = coalesce(@7, error)
        WHERE id = @1 AND epoch = @2
        RETURNING number
        """;

    private const string Columns =
        "id, name, status, stop_reason, error, seed, method, evaluation_limit, unattended, epoch, created, updated, progress";

    public static object?[] CommitArguments(this SqlSession session, string id, long epoch, RunCommit commit) =>
    [
        id, epoch, StoredJson.FromProgress(commit.Progress), session.Now,
        commit.Ending is { } ending ? StoreFormat.ToStoredStatus(ending.Status) : null, commit.Ending?.StopReason, commit.Ending?.Error,
    ];

    /// <summary>Returns the new run's number, or null if its name or id is taken.</summary>
    public static Task<long?> InsertRunAsync(this SqlSession session, RunRecord run) => session.NumberAsync(
        $"INSERT INTO runs ({Columns}) VALUES (@1, @2, @3, @4, @5, @6, @7, @8, @9, @10, @11, @11, @12) ON CONFLICT DO NOTHING RETURNING number",
        run.Id, run.Name, StoreFormat.ToStoredStatus(run.Status), run.StopReason, run.Error, run.Seed, run.Method,
        run.EvaluationLimit, run.Unattended, run.Epoch, session.Now, StoredJson.FromProgress(run.Progress));

    public static async Task<RunRecord?> GetRunAsync(this SqlSession session, string id) =>
        (await session.QueryRunsAsync($"SELECT {Columns} FROM runs WHERE id = @1", id)).SingleOrDefault();

    public static async Task<RunRecord?> FindRunAsync(this SqlSession session, string name) =>
        (await session.QueryRunsAsync($"SELECT {Columns} FROM runs WHERE name = @1", name)).SingleOrDefault();

    public static Task<List<RunRecord>> ListRunsAsync(this SqlSession session) => session.QueryRunsAsync($"SELECT {Columns} FROM runs ORDER BY number");

    public static Task<IReadOnlyList<string>> ListUnattendedRunningAsync(this SqlSession session) =>
        session.QueryAsync("SELECT id FROM runs WHERE status = 'running' AND unattended ORDER BY number", row => row.GetString(0));

    public static async Task<RunRecord?> ClaimRunAsync(this SqlSession session, string id) => (await session.QueryRunsAsync(
        $"UPDATE runs SET epoch = epoch + 1, updated = @2 WHERE id = @1 AND status = 'running' RETURNING {Columns}", id, session.Now)).SingleOrDefault();

    public static async Task<bool> StopRunAsync(this SqlSession session, string id, RunStatus status) =>
        await session.ExecuteAsync(
            "UPDATE runs SET status = @2, epoch = epoch + 1, updated = @3 WHERE id = @1 AND status IN ('running', 'interrupted')",
            id, StoreFormat.ToStoredStatus(status), session.Now) > 0;

    public static async Task<bool> ReopenRunAsync(this SqlSession session, RunRecord run) =>
        await session.ExecuteAsync(
            """
            UPDATE runs
            SET status = 'running', stop_reason = NULL, error = NULL, evaluation_limit = @2, unattended = @3, progress = @4,
                epoch = epoch + 1, updated = @5
            WHERE id = @1 AND epoch = @6
            """,
            run.Id, run.EvaluationLimit, run.Unattended, StoredJson.FromProgress(run.Progress), session.Now, run.Epoch) > 0;

    /// <summary>The run's row goes first: that waits for a commit in progress and shuts out later ones.</summary>
    public static async Task<bool> DeleteRunAsync(this SqlSession session, string id)
    {
        if (await session.NumberAsync("DELETE FROM runs WHERE id = @1 RETURNING number", id) is not { } number)
        {
            return false;
        }

        session.IsPatient = true;
        foreach (var table in RunTables.KeyedByRun)
        {
            await session.ExecuteAsync($"DELETE FROM {table} WHERE run = @1", number);
        }

        return true;
    }

    private static async Task<List<RunRecord>> QueryRunsAsync(this SqlSession session, string sql, params object?[] arguments)
    {
        var runs = new List<RunRecord>();
        foreach (var (run, (progress, bestAt, lastFailureAt)) in await session.QueryAsync(sql, row => (ReadRun(row), StoredJson.ToProgress(row.GetString(12))), arguments))
        {
            var best = bestAt is null ? progress.Best : await session.ResultAtAsync(run.Id, bestAt.Value);
            var lastFailure = lastFailureAt is null ? progress.LastFailure : await session.ResultAtAsync(run.Id, lastFailureAt.Value);
            runs.Add(run with { Progress = progress with { Best = best, LastFailure = lastFailure } });
        }

        return runs;
    }

    private static RunRecord ReadRun(DbDataReader row) => new()
    {
        Id = row.GetString(0),
        Name = row.GetString(1),
        Status = StoreFormat.FromStoredStatus(row.GetString(2)),
        StopReason = row.IsDBNull(3) ? null : row.GetString(3),
        Error = row.IsDBNull(4) ? null : row.GetString(4),
        Seed = row.GetInt64(5),
        Method = row.GetString(6),
        EvaluationLimit = row.IsDBNull(7) ? null : row.GetInt64(7),
        Unattended = row.GetBoolean(8),
        Epoch = row.GetInt64(9),
        Created = StoreFormat.FromStoredTime(row.GetInt64(10)),
        Updated = StoreFormat.FromStoredTime(row.GetInt64(11)),
    };
}
