using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Slots;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Hosting;

/// <summary>Looks in the store for runs to work on while the silo is up, and empties the slots before it leaves the cluster.</summary>
internal sealed class SlotLifetime(SlotPool pool, IRunStore store, SiloRole role, TimeProvider time, ILogger<SlotLifetime> logger)
    : IHostedLifecycleService, IDisposable
{
    private const int ScansBetweenSweeps = 60;

    private static readonly TimeSpan ScanInterval = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stopping = new();

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        if (role.IsServer)
        {
            Task.Run(() => ScanAsync(_stopping.Token), CancellationToken.None).Ignore();
        }

        return Task.CompletedTask;
    }

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await _stopping.CancelAsync();
        await pool.StopAsync(role.Drains ? cancellationToken : _stopping.Token);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => (store as PostgresRunStore)?.JoinAsync(cancellationToken) ?? Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _stopping.Dispose();

    private async Task ScanAsync(CancellationToken stopping)
    {
        var retrier = new Retrier(time, logger, stopping);
        for (var scan = 0L; ; scan++)
        {
            var sweeps = role.OwnsFolders && scan % ScansBetweenSweeps == 0;
            await retrier.RunAsync("Looking in the store for runs", () => LookAsync(sweeps, stopping), (_, _) => true);
            await Task.Delay(ScanInterval, time, stopping);
        }
    }

    private async ValueTask<bool> LookAsync(bool sweeps, CancellationToken stopping)
    {
        foreach (var runId in await store.ListUnattendedRunningAsync(stopping))
        {
            pool.Discover(runId);
        }

        try
        {
            await (sweeps ? SweepDeletedRunsAsync(stopping) : Task.CompletedTask);
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            // A folder that can't be listed only takes up space.
        }

        return true;
    }

    private async Task SweepDeletedRunsAsync(CancellationToken stopping)
    {
        foreach (var runId in role.Folders.RunIds())
        {
            if (await store.GetAsync(runId, stopping) is null)
            {
                role.Folders.Delete(runId);
            }
        }
    }
}
