using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansPso.Client.Cluster;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Follows a run's record to its end, through outages of silos and of the database.</summary>
internal sealed class RunWatcher(IRunStore store, CoordinatorCalls coordinators)
{
    private const string NoSilo = "No silo is working on this run. It goes on as soon as one is: start 'pso silo' if none is up.";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(10);

    public async IAsyncEnumerable<RunRecord> FollowAsync(RunRecord run, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var silence = Stopwatch.StartNew();
        Task<string?>? end = null;
        yield return run;
        while (run.Status == RunStatus.Running)
        {
            var tick = Task.Delay(Interval, cancellation);
            end ??= coordinators.AwaitEndAsync(run.Id);
            await await Task.WhenAny(tick, end);

            var (latest, outage) = await ReadAsync(run, cancellation);
            if (latest.Updated != run.Updated)
            {
                silence.Restart();
            }

            run = latest;
            var trouble = outage ?? (run is { Status: RunStatus.Running, Unattended: true } && silence.Elapsed > LongSilence ? NoSilo : null);
            yield return trouble is null ? run : run with { Progress = run.Progress with { Notices = [.. run.Progress.Notices, trouble] } };

            if (end.IsCompleted && run.Status == RunStatus.Running)
            {
                if (await end is { } cause)
                {
                    throw new StoreException(cause);
                }

                end = null;
                await tick;
            }
        }
    }

    private async Task<(RunRecord Run, string? Outage)> ReadAsync(RunRecord known, CancellationToken cancellation)
    {
        try
        {
            return (await store.GetAsync(known.Id, cancellation) ?? throw new RunNotFoundException($"Run '{known.Name}' was deleted."), null);
        }
        catch (StoreException outage) when (outage.IsTransient)
        {
            return (known, "The database is not answering. The run keeps its results and goes on when it is back.");
        }
    }
}
