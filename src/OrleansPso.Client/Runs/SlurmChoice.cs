using System.Text.Json;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Processes;
using OrleansPso.Execution.Slurm;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Client.Runs;

/// <summary>That a run's evaluations are Slurm jobs. It is saved in the run's work folder, so that a plain <c>resume</c> or <c>cancel</c> finds those.</summary>
/// <param name="Options">For sbatch.</param>
/// <param name="Slots">The most jobs at once.</param>
internal sealed record SlurmChoice(string Options, int Slots)
{
    private const string FileName = "slurm.json";

    public static SlurmChoice? SavedFor(IRunStore store, RunRecord run) => store is SqliteRunStore local && PathFor(local, run) is var path && File.Exists(path)
        ? JsonSerializer.Deserialize<SlurmChoice>(File.ReadAllBytes(path), JsonSerializerOptions.Web)
        : null;

    /// <summary>Makes the run one of this machine again.</summary>
    public static void Forget(SqliteRunStore store, RunRecord run) => Folders.Try(() => File.Delete(PathFor(store, run)));

    /// <summary>Null if no job is left, and otherwise what to tell the user.</summary>
    public static string? CancelJobs(IRunStore store, RunRecord run, CancellationToken cancellation)
    {
        try
        {
            if (store is SqliteRunStore local)
            {
                BatchCommands.CancelAll(new SlurmScheduler(""), run.Id, WorkFolders.Beside(local).Of(run.Id), cancellation);
            }

            return null;
        }
        catch (Exception error) when (error is SchedulerException or ObjectiveUnavailableException or OperationCanceledException)
        {
            return $"The run's Slurm jobs may still be running: {error.Message}\nTo cancel them: scancel --name={BatchCommands.JobName(run.Id)}";
        }
    }

    public void Save(SqliteRunStore store, RunRecord run)
    {
        var path = PathFor(store, run);
        Folders.CreatePrivate(Path.GetDirectoryName(path)!);
        Folders.ReplaceFile(path, JsonSerializer.SerializeToUtf8Bytes(this, JsonSerializerOptions.Web));
    }

    private static string PathFor(SqliteRunStore store, RunRecord run) => Path.Combine(WorkFolders.Beside(store).Of(run.Id), FileName);
}
