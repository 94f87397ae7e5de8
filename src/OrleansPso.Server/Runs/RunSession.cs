using Microsoft.Extensions.Logging;
using OrleansPso.Client;
using OrleansPso.Problems;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Scheduling;
using OrleansPso.Server.Slots;
using OrleansPso.Storage;
using OrleansPso.Storage.Errors;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Runs;

/// <summary>One epoch of a run: from claiming it until it ends, is taken over, or its silo stops.</summary>
internal sealed partial class RunSession(
    RunRecord run, PsoClient runs, IGrainFactory grains, ISiloDirectory silos, DedicatedThreads threads, PsoMetrics metrics, TimeProvider time, ILogger<RunSession> logger)
{
    private static readonly TimeSpan LastCommitPatience = TimeSpan.FromSeconds(5);

    private RunJournal? _journal;
    private RunLoop? _loop;
    private Retrier? _retrier;

    /// <summary>Null until the problem is loaded.</summary>
    public WorkExchange? Exchange { get; private set; }

    /// <inheritdoc cref="Retrier.Delays"/>
    public IReadOnlyList<string> Delays => _retrier?.Delays ?? [];

    /// <returns>Null, or why the run stopped if the store could not take that either. Never throws.</returns>
    public async Task<string?> RunAsync(CancellationToken stop)
    {
        using var epoch = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            await DriveAsync(_retrier = new Retrier(time, logger, epoch.Token), epoch.Token);
            return null;
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // The run stays stored as running, for the next coordinator. Only cheap results can be unwritten.
            await (_journal?.WriteRestAsync().WaitAsync(LastCommitPatience, time, CancellationToken.None) ?? Task.CompletedTask)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            return null;
        }
        catch (SupersededException)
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
            // Ends a step that is still under way, and its retries.
            epoch.Cancel();
            Exchange?.Close();
            if (!stop.IsCancellationRequested)
            {
                _loop?.ReleaseGrainsAsync().Ignore();
            }
        }
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Coordinating run '{Run}' from evaluation {Evaluations}.")]
    private static partial void LogCoordinating(ILogger logger, string run, long evaluations);

    [LoggerMessage(Level = LogLevel.Error, Message = "Run '{Run}' failed.")]
    private static partial void LogFault(ILogger logger, string run, Exception fault);

    private async Task DriveAsync(Retrier retrier, CancellationToken cancellation)
    {
        LogCoordinating(logger, run.Name, run.Progress.Evaluations);
        var problem = await retrier.WaitOutAsync(run.Name, () => runs.ReadProblemAsync(run.Id));
        var context = new RunContext(run, problem, grains, threads, retrier, time, logger);
        var exchange = Exchange = new WorkExchange(run.Id, new Dispatcher(problem.Objective.MaxParallel, problem.Objective.IsCheap, time, problem.Objective.Cores), silos, time);
        using var watched = metrics.WatchWaiting(() => exchange.Dispatcher.Waiting);
        _journal = new RunJournal(runs.Store, context, cancellation);
        _loop = new RunLoop(context, _journal, exchange, hasOneSilo: runs.Store is SqliteRunStore, cancellation);
        await _loop.RunAsync();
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
