using OrleansPso.Storage.Format;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// Writes every run of an older format again in today's, so that no code outside this folder has to read one. It works in its
/// caller's transaction. What is damaged stays as it is, and so spoils only its own run.
/// </summary>
/// <param name="session">After the scripts of <see cref="OlderTables"/>.</param>
/// <param name="append">For the new journal.</param>
/// <param name="workDirectory">Where the store's runs keep their Slurm jobs, if they can have any.</param>
internal sealed class StoreUpgrade(SqlSession session, AppendRows append, string? workDirectory)
{
    public async Task RunAsync()
    {
        var runs = await session.QueryAsync("SELECT number, id FROM runs ORDER BY number", row => new OlderRun(session, row.GetInt64(0), row.GetString(1)));
        foreach (var run in runs)
        {
            await UpgradeAsync(run);
        }

        await session.ExecuteAsync($"DROP TABLE {OlderTables.Journal}");
    }

    private async Task UpgradeAsync(OlderRun run)
    {
        var lastTrial = await new OlderJournal(run, append).CopyAsync();
        if (await OlderProgress.ReadAsync(run) is not { } progress)
        {
            return;
        }

        await OlderCheckpoint.UpgradeAsync(run, progress);
        var added = new List<JournalEvent> { new TrialsRenumbered(progress.Events + 1, progress.Events + 1, progress.Results, lastTrial) };
        foreach (var job in workDirectory is null ? [] : await OlderJobs.FindAsync(run, workDirectory, lastTrial))
        {
            added.Add(new TrialHandedOut(added[^1].Sequence + 1, added[0].Batch, progress.Results, job));
        }

        await append(session, run.Number, JournalRow.Of(added));
        await OlderProgress.WriteAsync(run, progress with { Events = progress.Events + added.Count });
    }
}
