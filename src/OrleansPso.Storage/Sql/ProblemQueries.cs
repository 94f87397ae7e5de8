using System.Text;
using OrleansPso.Problems.Files;
using OrleansPso.Storage.Format;

namespace OrleansPso.Storage.Sql;

/// <summary>Statements on a run's problem and its files.</summary>
internal static class ProblemQueries
{
    public static async Task InsertProblemAsync(this SqlSession session, long run, ProblemSource problem)
    {
        session.IsPatient = true;
        await session.ExecuteAsync(
            "INSERT INTO problems (run, file_name, content, overrides) VALUES (@1, @2, @3, @4)",
            run, problem.FileName, Encoding.UTF8.GetBytes(problem.Text), StoredJson.FromTexts(problem.Overrides));
        foreach (var (ordinal, file) in problem.Files.Index())
        {
            await session.ExecuteAsync(
                "INSERT INTO problem_files (run, ordinal, path, executable, content) VALUES (@1, @2, @3, @4, @5)",
                run, ordinal, file.Path, file.Executable, file.Content);
        }
    }

    public static async Task<ProblemSource?> FindProblemAsync(this SqlSession session, string id)
    {
        // Files first: if the run is deleted between the two reads, the answer is no problem, never one without its files.
        var files = await session.QueryAsync(
            $"SELECT path, content, executable FROM problem_files WHERE run = {RunQueries.NumberOfRun} ORDER BY ordinal",
            row => new ProblemFile(row.GetString(0), row.GetFieldValue<byte[]>(1), row.GetBoolean(2)),
            id);
        return await session.FindAsync(
            $"SELECT file_name, content, overrides FROM problems WHERE run = {RunQueries.NumberOfRun}",
            row => new ProblemSource(
                row.GetString(0), Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(1)), StoredJson.ToTexts(row.GetString(2)), files),
            id);
    }
}
