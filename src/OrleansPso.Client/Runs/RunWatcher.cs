using System.Runtime.CompilerServices;
using OrleansPso.Client.Cluster;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Follows a run's record to its end, through outages of silos and of the database.</summary>
internal sealed class RunWatcher(IRunStore store, CoordinatorCalls coordinators, TimeProvider time)
{
    private const string NoSilo = "No silo is working on this run. It goes on as soon as one is: start 'pso silo' if none is up.";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongSilence = TimeSpan.FromSeconds(10);

    public async IAsyncEnumerable<RunRecord> FollowAsync(RunRecord run, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var heard = time.GetTimestamp();
        Task<string?>? end = null;
        yield return run;
        while (run.Status == RunStatus.Running)
        {
            var tick = Task.Delay(Interval, time, cancellation);
            end ??= coordinators.AwaitEndAsync(run.Id);
            await await Task.WhenAny(tick, end);

            var (latest, outage) = await ReadAsync(run, cancellation);
            heard = latest.Updated == run.Updated ? heard : time.GetTimestamp();
            run = latest;
            var isSilent = run.Status == RunStatus.Running && time.GetElapsedTime(heard) > LongSilence;
            string[] delays = outage is not null ? [outage] : isSilent ? await ExplainSilenceAsync(run) : [];
            yield return delays.Length == 0 ? run : run with { Progress = run.Progress with { Delays = delays } };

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

    /// <summary>A coordinator that can't reach the store, or is in the middle of a huge commit, can still be asked.</summary>
    private async Task<string[]> ExplainSilenceAsync(RunRecord run) =>
        await coordinators.GetDelaysAsync(run.Id) ?? (run.Unattended ? [NoSilo] : []);

    private async Task<(RunRecord Run, string? Outage)> ReadAsync(RunRecord known, CancellationToken cancellation)
    {
        try
        {
            return (await store.GetAsync(known.Id, cancellation) ?? throw new RunNotFoundException($"Run '{known.Name}' was deleted."), null);
        }
        catch (StoreException outage) when (outage.IsTransient)
        {
            return (known, $"The database is not answering. The run keeps its results and goes on when it is back. {outage.Message}");
        }
    }
}
