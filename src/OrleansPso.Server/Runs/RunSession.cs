using Microsoft.Extensions.Logging;
using OrleansPso.Client;
using OrleansPso.Problems;
using OrleansPso.Server.Scheduling;
using OrleansPso.Server.Slots;
using OrleansPso.Storage;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Runs;

/// <summary>One epoch of a run: from claiming it until it ends, is taken over, or its silo stops.</summary>
internal sealed partial class RunSession(RunRecord run, PsoClient runs, IGrainFactory grains, Silos silos, PsoMetrics metrics, ILogger logger, CancellationToken stop)
{
    private static readonly TimeSpan LastCommitPatience = TimeSpan.FromSeconds(5);

    private RunJournal? _journal;
    private RunSwarm? _swarm;

    /// <summary>Null until the problem is loaded.</summary>
    public WorkExchange? Desk { get; private set; }

    /// <returns>Null, or why the run stopped if the store could not take that either. Never throws.</returns>
    public async Task<string?> RunAsync()
    {
        try
        {
            await DriveAsync();
            return null;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // The run stays stored as running, for the next coordinator. Only cheap results can be unwritten.
            await (_journal?.FlushAsync().WaitAsync(LastCommitPatience) ?? Task.CompletedTask)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            return null;
        }
        catch (Exception fault) when (fault is SupersededException or StoreException { IsTransient: true })
        {
            return null;
        }
        catch (Exception fault)
        {
            LogFault(logger, run.Name, fault);
            return await FailAsync(fault is StoreException or ProblemException or InvalidDataException ? fault.Message : $"Internal error: {fault.Message}");
        }
        finally
        {
            Desk?.Close();
            if (!stop.IsCancellationRequested)
            {
                _swarm?.ReleaseGrains();
            }
        }
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Coordinating run '{Run}' from evaluation {Evaluations}.")]
    private static partial void LogCoordinating(ILogger logger, string run, long evaluations);

    [LoggerMessage(Level = LogLevel.Error, Message = "Run '{Run}' failed.")]
    private static partial void LogFault(ILogger logger, string run, Exception fault);

    private async Task DriveAsync()
    {
        LogCoordinating(logger, run.Name, run.Progress.Evaluations);
        var problem = await runs.ReadProblemAsync(run.Id);
        var desk = Desk = new WorkExchange(run.Id, new Dispatcher(problem.Objective.MaxParallel, problem.Objective.IsCheap), silos);
        using var watched = metrics.WatchWaiting(() => desk.Dispatcher.Waiting);
        _journal = new RunJournal(runs.Store, run, problem.Goal, stop);
        _swarm = new RunSwarm(grains, run, problem, _journal, await _journal.ReadCheckpointAsync(), stop);
        await new RunLoop(run, problem, _journal, _swarm, desk, hasOneSilo: runs.Store is SqliteRunStore).RunAsync(stop);
    }

    private async Task<string?> FailAsync(string cause)
    {
        try
        {
            await runs.Store.CommitAsync(run.Id, run.Epoch, new RunCommit([], _journal?.Stored ?? run.Progress, Ending: RunEndings.Failed(cause)));
            return null;
        }
        catch (StoreException refusal)
        {
            return refusal is SupersededException ? null : cause;
        }
    }
}
