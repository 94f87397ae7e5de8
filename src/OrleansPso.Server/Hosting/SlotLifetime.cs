using Microsoft.Extensions.Hosting;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Server.Slots;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sql;

namespace OrleansPso.Server.Hosting;

/// <summary>Looks in the store for runs to work on while the silo is up, and empties the slots before it leaves the cluster.</summary>
internal sealed class SlotLifetime(SlotPool pool, IRunStore store, SiloRole role) : IHostedLifecycleService, IDisposable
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

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _stopping.Dispose();

    private async Task ScanAsync(CancellationToken stopping)
    {
        for (var scan = 0L; ; scan++)
        {
            try
            {
                foreach (var runId in await store.ListUnattendedRunningAsync(stopping))
                {
                    pool.Discover(runId);
                }

                if (role.OwnsFolders && scan % ScansBetweenSweeps == 0)
                {
                    await SweepDeletedRunsAsync(stopping);
                }
            }
            catch (Exception outage) when (outage is StoreException or IOException or UnauthorizedAccessException)
            {
                // The next scan tries again.
            }

            await Task.Delay(ScanInterval, stopping);
        }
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
