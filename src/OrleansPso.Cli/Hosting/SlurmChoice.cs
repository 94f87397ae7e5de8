using System.Text.Json;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client.Runs;
using OrleansPso.Problems.Execution.Batch;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Families;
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

    public static SlurmChoice? SavedFor(SqliteRunStore store, RunRecord run) => PathFor(store, run) is var path && File.Exists(path)
        ? JsonSerializer.Deserialize<SlurmChoice>(File.ReadAllBytes(path), JsonSerializerOptions.Web)
        : null;

    /// <summary>Makes the run one of this machine again.</summary>
    public static void Forget(SqliteRunStore store, RunRecord run) => Folders.Try(() => File.Delete(PathFor(store, run)));

    public void Save(SqliteRunStore store, RunRecord run)
    {
        var path = PathFor(store, run);
        Folders.CreatePrivate(Path.GetDirectoryName(path)!);
        Folders.ReplaceFile(path, JsonSerializer.SerializeToUtf8Bytes(this, JsonSerializerOptions.Web));
    }

    /// <summary>Refuses what would only fail later.</summary>
    public Slurm SchedulerFor(Problem problem)
    {
        var objection = problem.Objective.Kind != ObjectiveKind.Command
            ? "--slurm makes a job of each evaluation of a command, and this objective is not one. Run pso itself in a job, as in: sbatch --cpus-per-task=16 --wrap 'pso run problem.toml'"
            : SearchPath.Find("sbatch", Environment.GetEnvironmentVariable("PATH")) is null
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
