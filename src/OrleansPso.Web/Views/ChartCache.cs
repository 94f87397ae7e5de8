using Microsoft.Extensions.Caching.Memory;
using OrleansPso.Client;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>The charts of the runs that are being watched, so that each look reads only the journal's new rows.</summary>
internal sealed class ChartCache(PsoClient client) : IDisposable
{
    private const int MostRuns = 16;
    private const int SwarmCoordinates = 600_000;
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(10);

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = MostRuns, CompactionPercentage = 0.25 });

    /// <summary>Brings a run's charts up to date and takes a view of them. The lock is free again before anything is sent to a browser.</summary>
    public async Task<T> ShowAsync<T>(string name, Func<RunCharts, T> show, CancellationToken cancellation)
    {
        var run = await client.FindAsync(name, cancellation);
        var (charts, turn) = Find(run, await client.ReadProblemAsync(run.Id));
        await turn.WaitAsync(cancellation);
        try
        {
            await charts.CatchUpAsync(client.Store, run, cancellation);
            return show(charts);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => _cache.Dispose();

    private (RunCharts Charts, SemaphoreSlim Turn) Find(RunRecord run, Problem problem)
    {
        lock (_cache)
        {
            return _cache.GetOrCreate(
                // Failures that an outage has undone may be in the charts already, so those begin again.
                (run.Id, Retracted: run.Progress.RetryUpTo > 0 ? -1 : run.Progress.Retracted),
                _ => (new RunCharts(run, problem, SwarmCoordinates), new SemaphoreSlim(1)),
                new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = Idle });
        }
    }
}
