using System.Text.Json;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client.Runs;
using OrleansPso.Problems.Execution.Batch;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Cli.Hosting;

/// <summary>That a run's evaluations are Slurm jobs. It is saved in the run's work folder, so that a plain <c>resume</c> or <c>cancel</c> finds those.</summary>
/// <param name="Options">For sbatch.</param>
/// <param name="Slots">The most jobs at once.</param>
internal sealed record SlurmChoice(string Options, int Slots)
{
    public const string Off = "off";
    public const int DefaultSlots = 32;

    private const string FileName = "slurm.json";

    public static SlurmChoice? SavedFor(IRunStore store, RunRecord run) => store is SqliteRunStore local && PathFor(local, run) is var path && File.Exists(path)
        ? JsonSerializer.Deserialize<SlurmChoice>(File.ReadAllBytes(path), JsonSerializerOptions.Web)
        : null;

    /// <summary>Null makes the run one of this machine again.</summary>
    public static void Save(SlurmChoice? choice, SqliteRunStore store, RunRecord run)
    {
        var path = PathFor(store, run);
        if (choice is null)
        {
            Folders.Try(() => File.Delete(path));
            return;
        }

        Folders.CreatePrivate(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path + ".new", JsonSerializer.SerializeToUtf8Bytes(choice, JsonSerializerOptions.Web));
        File.Move(path + ".new", path, overwrite: true);
    }

    /// <summary>Returns false, and tells the user, if some may still run.</summary>
    public static bool CancelJobs(IRunStore store, RunRecord run, CancellationToken cancellation)
    {
        try
        {
            if (store is SqliteRunStore local)
            {
                BatchCommands.CancelAll(new Slurm(""), run.Id, WorkFolders.Beside(local).Of(run.Id), cancellation);
            }

            return true;
        }
        catch (Exception error) when (error is SchedulerException or ObjectiveUnavailableException or OperationCanceledException)
        {
            Output.Tell($"The run's Slurm jobs may still be running: {error.Message}\nTo cancel them: scancel --name={BatchCommands.JobName(run.Id)}");
            return false;
        }
    }

    /// <summary>Refuses what would only fail later.</summary>
    public Slurm SchedulerFor(Problem problem)
    {
        var objection = problem.Objective.Kind != ObjectiveKind.Command
            ? "--slurm makes a job of each evaluation of a command, and this objective is not one. Run pso itself in a job, as in: sbatch --cpus-per-task=16 --wrap 'pso run problem.toml'"
            : ProgramFinder.Search("sbatch", Environment.GetEnvironmentVariable("PATH")) is null
                ? $"'sbatch' was not found on PATH. Run this on a login node of the cluster, or give --slurm={Off} to evaluate on this machine."
                : null;
        try
        {
            return objection is null ? new(Options) : throw new UsageException(objection);
        }
        catch (FormatException error)
        {
            throw new UsageException($"--slurm can't be used: {error.Message}.", error);
        }
    }

    private static string PathFor(SqliteRunStore store, RunRecord run) => Path.Combine(WorkFolders.Beside(store).Of(run.Id), FileName);
}
