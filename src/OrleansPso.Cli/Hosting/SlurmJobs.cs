using System.Runtime.InteropServices;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Execution.Families;
using OrleansPso.Execution.Slurm;
using OrleansPso.Problems.Model;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Cli.Hosting;

/// <summary>Looks after a run's Slurm jobs, if it has or had any, from before its silo starts until that has stopped.</summary>
internal sealed class SlurmJobs(SqliteRunStore store, StoreChoice storeChoice, StopSignals signals) : IDisposable
{
    public const string Off = "off";

    private const int DefaultSlots = 32;

    private SlurmChoice? _saved;
    private SlurmChoice? _chosen;
    private RunRecord? _started;

    /// <summary>Returns false, and tells the user, if some may still run.</summary>
    public static bool Cancel(IRunStore store, RunRecord run, CancellationToken cancellation)
    {
        if (SlurmChoice.CancelJobs(store, run, cancellation) is not { } trouble)
        {
            return true;
        }

        Output.Tell(trouble);
        return false;
    }

    /// <summary>Refuses what would only fail later.</summary>
    public static SlurmScheduler SchedulerFor(SlurmChoice choice, Problem problem)
    {
        var objection = problem.Objective.Kind != ObjectiveKind.Command
            ? "--slurm makes a job of each evaluation of a command, and this objective is not one. Run pso itself in a job, as in: sbatch --cpus-per-task=16 --wrap 'pso run problem.toml'"
            : SearchPath.Find("sbatch", Environment.GetEnvironmentVariable("PATH")) is null
                ? $"'sbatch' was not found on PATH. Run this on a login node of the cluster, or give --slurm={Off} to evaluate on this machine."
                : null;
        try
        {
            return objection is null ? new(choice.Options) : throw new UsageException(objection);
        }
        catch (FormatException error)
        {
            throw new UsageException($"--slurm can't be used: {error.Message}.", error);
        }
    }

    /// <summary>What is not given stays as the <paramref name="resumed"/> run had it. Null if there are to be no jobs.</summary>
    public SlurmChoice? Choose(string? options, int? slots, RunRecord? resumed)
    {
        _saved = resumed is null ? null : SlurmChoice.SavedFor(store, resumed);
        return _chosen = (options ?? _saved?.Options) is { } chosen and not Off ? new(chosen, slots ?? _saved?.Slots ?? DefaultSlots) : null;
    }

    public RunSummary NoteStarted(RunSummary run)
    {
        if (_chosen is not null)
        {
            _started = run.Record;
            _chosen.Save(store, run.Record);
            if (run.Status == RunStatus.Running)
            {
                Output.Tell($"Each evaluation is a Slurm job named {BatchCommands.JobName(run.Record.Id)}, up to {_chosen.Slots} at once: {$"sbatch {_chosen.Options}".TrimEnd()}");
            }
        }
        else if (_saved is not null)
        {
            SlurmChoice.Forget(store, run.Record);
            Cancel(store, run.Record, signals.Abort);
        }

        return run;
    }

    public void Dispose()
    {
        // A closed terminal or a machine that shuts down is no reason to throw hours of work away.
        if (_started is not null && signals.First is PosixSignal.SIGTERM or PosixSignal.SIGHUP)
        {
            Output.Tell($"The Slurm jobs go on, and a resume adopts them. To end them: {storeChoice.CommandFor("cancel", _started.Name)}");
        }
        else if (_started is not null)
        {
            Cancel(store, _started, signals.Abort);
        }
    }
}
