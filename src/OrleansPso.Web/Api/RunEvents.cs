using System.ComponentModel;
using System.Globalization;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;
using OrleansPso.Client;
using OrleansPso.Client.Export;
using OrleansPso.Client.Journal;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;
using OrleansPso.Web.Errors;

namespace OrleansPso.Web.Api;

/// <summary>
/// A run as server-sent events. An evaluation's id is its place among the results, so a listener can reconnect to any server of the store.
/// Each listener reads the journal at its own pace, and nothing is queued for a slow one.
/// </summary>
internal static class RunEvents
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    // Proxies close a stream that stays silent, and an evaluation may take hours.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    public static async Task<IResult> Stream(
        string run,
        [FromHeader(Name = "Last-Event-ID"), Description("The id of the last event received. It overrides after.")] long? lastEventId,
        PsoClient client,
        IHostApplicationLifetime lifetime,
        CancellationToken cancellation,
        [Description("How many evaluations to skip.")] long after = 0)
    {
        var start = lastEventId is { } id ? Refusal.UnlessWithin("Last-Event-ID", id, 0) : Refusal.UnlessWithin(nameof(after), after, 0);
        return TypedResults.ServerSentEvents(FollowAsync(client, await client.FindAsync(run, cancellation), start, lifetime.ApplicationStopping, cancellation));
    }

    private static async IAsyncEnumerable<SseItem<string>> FollowAsync(
        PsoClient client, RunRecord first, long after, CancellationToken stopping, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (lastStatus, lastSent) = ("", DateTimeOffset.MinValue);
        for (var run = first; run is not null; run = await client.Store.GetAsync(first.Id, cancellation))
        {
            // `pso run` stops its server as soon as the run ends, so a listener gets one more look then.
            var isLastLook = stopping.IsCancellationRequested;
            var summary = await client.SummarizeAsync(run);
            await foreach (var entry in client.Store.ReadResultsAsync(run.Id, summary.Problem.PageSize, after, run.Progress.Results, cancellation))
            {
                after = entry.Number;
                var line = ApiJson.Text(writer => EvaluationWriter.WriteJson(writer, entry, summary.Variables));
                yield return new(line, "evaluation") { EventId = after.ToString(CultureInfo.InvariantCulture) };
            }

            var status = ApiJson.Text(summary.WriteJson);
            var hasEnded = run.Status != RunStatus.Running;
            if (hasEnded || status != lastStatus || client.Time.GetUtcNow() - lastSent > Heartbeat)
            {
                (lastStatus, lastSent) = (status, client.Time.GetUtcNow());
                yield return new(status, hasEnded ? "end" : "status");
            }

            if (hasEnded || isLastLook)
            {
                yield break;
            }

            await Task.Delay(Interval, client.Time, cancellation);
        }
    }
}
