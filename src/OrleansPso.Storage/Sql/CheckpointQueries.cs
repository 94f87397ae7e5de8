using OrleansPso.Core.Serialization;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Sql;

/// <summary>Statements on a run's checkpoint, which has a row for each section so that no field or statement grows with the swarm.</summary>
internal static class CheckpointQueries
{
    /// <summary>Call it in the commit's transaction. A repeated commit that arrives late must not put an older checkpoint back.</summary>
    public static async Task ReplaceCheckpointAsync(this SqlSession session, long run, Checkpoint checkpoint)
    {
        if (await session.NumberAsync("SELECT sequence FROM checkpoint_sections WHERE run = @1 AND ordinal = 0", run) > checkpoint.Sequence)
        {
            return;
        }

        await session.ExecuteAsync("DELETE FROM checkpoint_sections WHERE run = @1", run);
        foreach (var (ordinal, section) in checkpoint.Sections.Index())
        {
            await session.ExecuteAsync(
                "INSERT INTO checkpoint_sections (run, ordinal, sequence, name, version, state) VALUES (@1, @2, @3, @4, @5, @6)",
                run, ordinal, checkpoint.Sequence, section.Name, section.Version, section.State);
        }
    }

    public static async Task<Checkpoint?> FindCheckpointAsync(this SqlSession session, string id)
    {
        session.IsPatient = true;
        var rows = await session.QueryAsync(
            $"SELECT sequence, name, version, state FROM checkpoint_sections WHERE run = {RunQueries.NumberOfRun} ORDER BY ordinal",
            row => (Sequence: row.GetInt64(0), Section: new Snapshot(row.GetString(1), row.GetInt32(2), row.GetFieldValue<byte[]>(3))),
            id);
        return rows.Count == 0 ? null : new Checkpoint(rows[0].Sequence, [.. rows.Select(row => row.Section)]);
    }
}
