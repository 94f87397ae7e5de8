using Microsoft.Extensions.Logging;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Execution;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

namespace OrleansPso.Server.Slots;

/// <summary>Goes between one run's coordinator and this silo's slots, for as long as the run is running.</summary>
internal sealed partial class RunWorker(
    SlotPool pool, SlotShare share, IGrainFactory grains, PsoClient runs, WorkFolders folders, ILocalSiloDetails silo, PsoMetrics metrics,
    TimeProvider time, ILogger<RunWorker> logger)
{
    // Calling without news is what restarts a lost coordinator and makes up for a lost wake.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastCallPatience = TimeSpan.FromSeconds(3);

    private readonly IWorkSource _coordinator = grains.GetGrain<IWorkSource>(share.RunId);
    private readonly string _siloName = silo.SiloAddress.Endpoint.ToString();
    private readonly string _task = $"A call to the coordinator of run {share.RunId}";
    private ObjectiveHost? _objective;

    public async Task RunAsync()
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(pool.Aborted);
        try
        {
            var retrier = new Retrier(time, logger, over.Token);
            while (!over.IsCancellationRequested && await ExchangeUntilAnsweredAsync(retrier, over.Token) != ReplyKind.Over)
            {
                await share.Signalled.WaitAsync(Heartbeat, time, over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await over.CancelAsync();
            await pool.EndEvaluationsAsync(share);
            if (pool.Aborted.IsCancellationRequested && share.Outbox.Count > 0)
            {
                await ((Task)_coordinator.Exchange(pool.Survey(share.RunId))).WaitAsync(LastCallPatience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            _objective?.Dispose();
            pool.Remove(share);
        }
    }

    [LoggerMessage(Message = "This silo can't evaluate for run {RunId}: {Cause}")]
    private static partial void LogUnavailable(ILogger logger, LogLevel level, string runId, string cause);

    /// <summary>A coordinator that can't be reached can't say that its run was cancelled, so after a fault the store is asked.</summary>
    private async Task<ReplyKind> ExchangeUntilAnsweredAsync(Retrier retrier, CancellationToken over)
    {
        var tries = 0;
        try
        {
            return await retrier.RunAsync(_task, async () => tries++ > 0 && await HasEndedAsync(over) ? ReplyKind.Over : await ExchangeAsync(over), (_, _) => true);
        }
        catch (Exception) when (over.IsCancellationRequested)
        {
            return ReplyKind.Over;
        }
    }

    private async Task<bool> HasEndedAsync(CancellationToken over)
    {
        try
        {
            return await runs.Store.GetAsync(share.RunId, over) is not { Status: RunStatus.Running or RunStatus.Interrupted };
        }
        catch (StoreException)
        {
            // The coordinator may be back while the store is not.
            return false;
        }
    }

    /// <summary>Requests that are not started are missing from the next report, which gives them back.</summary>
    private async Task<ReplyKind> ExchangeAsync(CancellationToken over)
    {
        var (report, reply, loadFault) = (pool.BeginExchange(share) with { Delays = [.. _objective?.Delays ?? []] }, WorkReply.Later, (Exception?)null);
        try
        {
            var answer = await _coordinator.Exchange(report).WaitAsync(over);
            reply = answer with { Work = [], HasMore = false };
            loadFault = answer.Work.Length == 0 ? null : await LoadObjectiveAsync();
            return (reply = answer).Kind;
        }
        finally
        {
            pool.EndExchange(share, report, reply, bundle => loadFault is null ? Evaluate(bundle, over) : [CouldNotStart(bundle[0], loadFault)]);
        }
    }

    private SlotResult CouldNotStart(LaunchRequest request, Exception fault)
    {
        LogUnavailable(logger, request.IsProbe ? LogLevel.Information : LogLevel.Warning, share.RunId, fault.Message);
        return new(request, Evaluation.Failure(fault.Message), _siloName, time.GetUtcNow().UtcDateTime, 0) { CouldNotStart = true };
    }

    /// <summary>Returns why it could not.</summary>
    private async ValueTask<Exception?> LoadObjectiveAsync()
    {
        try
        {
            _objective ??= new ObjectiveHost(await runs.ReadProblemAsync(share.RunId), share.RunId, folders.Of(share.RunId, silo.SiloAddress.Endpoint), pool.Numbers, pool.Scheduler);
            return null;
        }
        catch (Exception fault) when (fault is not StoreException { IsTransient: true })
        {
            return fault;
        }
    }

    /// <summary>Runs on a slot's thread. A request that is given up has no result, and goes back to the coordinator.</summary>
    private List<SlotResult> Evaluate(LaunchRequest[] bundle, CancellationToken over)
    {
        var results = new List<SlotResult>(bundle.Length);
        try
        {
            foreach (var request in bundle)
            {
                over.ThrowIfCancellationRequested();
                var (started, clock) = (time.GetUtcNow().UtcDateTime, time.GetTimestamp());
                var evaluation = request.IsProbe ? _objective!.Probe(request.Id, request.Point, over) : _objective!.Evaluate(request.Id, request.Point, over);
                var seconds = time.GetElapsedTime(clock).TotalSeconds;
                results.Add(new SlotResult(request, evaluation, _siloName, started, seconds));
                metrics.Record(evaluation.Status, seconds);
            }
        }
        catch (OperationCanceledException)
        {
            // The run is over, or this silo stops.
        }
        catch (Exception fault)
        {
            results.Add(CouldNotStart(bundle[results.Count], fault));
        }

        return results;
    }
}
