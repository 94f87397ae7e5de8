using System.Diagnostics;
using Microsoft.Extensions.Logging;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Execution;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

namespace OrleansPso.Server.Slots;

/// <summary>Goes between one run's coordinator and this silo's slots, for as long as the run is running.</summary>
internal sealed partial class RunWorker(
    SlotPool pool, SlotShare share, IGrainFactory grains, PsoClient runs, WorkFolders folders, ILocalSiloDetails silo, PsoMetrics metrics, ILogger<RunWorker> logger)
{
    // Calling without news is what restarts a lost coordinator and makes up for a lost wake.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LastCallPatience = TimeSpan.FromSeconds(3);

    private readonly IWorkSource _coordinator = grains.GetGrain<IWorkSource>(share.RunId);
    private readonly string _siloName = silo.SiloAddress.Endpoint.ToString();
    private ObjectiveHost? _objective;

    public async Task RunAsync()
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(pool.Aborted);
        try
        {
            while (!over.IsCancellationRequested && await ExchangeAsync(over.Token) != ReplyKind.Over)
            {
                await share.Signalled.WaitAsync(Heartbeat, over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            await over.CancelAsync();
            await pool.EndEvaluationsAsync(share);
            if (pool.Aborted.IsCancellationRequested && share.Outbox.Count > 0)
            {
                using var patience = new CancellationTokenSource(LastCallPatience);
                await CallAsync(pool.Survey(share.RunId), patience.Token);
            }
        }
        finally
        {
            _objective?.Dispose();
            pool.Remove(share);
        }
    }

    [LoggerMessage(Level = LogLevel.Debug, Message = "The coordinator of run {RunId} did not answer")]
    private static partial void LogUnanswered(ILogger logger, string runId, Exception fault);

    private async Task<ReplyKind> ExchangeAsync(CancellationToken over)
    {
        var report = pool.BeginExchange(share);
        var reply = await CallAsync(report, over);
        if (reply.Work.Length > 0 && !await LoadObjectiveAsync())
        {
            // The next report no longer holds these requests, which gives them back.
            reply = reply with { Work = [], HasMore = false };
        }

        pool.EndExchange(share, report, reply, bundle => Evaluate(bundle, over));
        return reply.Kind;
    }

    private async Task<WorkReply> CallAsync(SlotReport report, CancellationToken cancellation)
    {
        try
        {
            return await _coordinator.Exchange(report).WaitAsync(cancellation);
        }
        catch (Exception fault)
        {
            LogUnanswered(logger, share.RunId, fault);
            return WorkReply.Later;
        }
    }

    private async ValueTask<bool> LoadObjectiveAsync()
    {
        try
        {
            _objective ??= new ObjectiveHost(await runs.ReadProblemAsync(share.RunId), share.RunId, folders.Of(share.RunId));
        }
        catch (StoreException outage) when (outage.IsTransient)
        {
            // The next call tries again.
        }
        catch (Exception fault)
        {
            pool.MarkUnavailable(share, fault.Message);
        }

        return _objective is not null;
    }

    /// <summary>Runs on a slot's thread. A request that is given up has no result, and goes back to the coordinator.</summary>
    private List<SlotResult> Evaluate(EvaluationRequest[] bundle, CancellationToken over)
    {
        var results = new List<SlotResult>(bundle.Length);
        try
        {
            foreach (var request in bundle)
            {
                over.ThrowIfCancellationRequested();
                var (started, clock) = (DateTime.UtcNow, Stopwatch.GetTimestamp());
                var evaluation = _objective!.Evaluate(new EvaluationId(request.Iteration, request.Particle), request.Point, over);
                var seconds = Stopwatch.GetElapsedTime(clock).TotalSeconds;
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
            pool.MarkUnavailable(share, fault.Message);
        }

        return results;
    }
}
