using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Concurrency;
using Orleans.Placement;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Client.Runs;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

namespace OrleansPso.Server.Runs;

/// <summary>
/// Steps one run, tracks gBest and applies the stop criteria. Any call finds the run in the store and takes it up, which is all
/// that recovery needs: silos keep calling for work while a run is stored as running.
/// </summary>
/// <remarks>Reentrant, since the run's loop and the silos' calls wait for each other. They take turns on the grain's scheduler.</remarks>
[GrainType("pso.coordinator"), Reentrant, RandomPlacement]
internal sealed class CoordinatorGrain(PsoClient runs, RunLocks locks, IHostApplicationLifetime host, TimeProvider time)
    : Grain, ICoordinatorGrain, IWorkSource, IDisposable
{
    private static readonly TimeSpan PauseAfterStoreFault = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stop = new();
    private bool _holdsLock;
    private Task<bool>? _claim;
    private RunSession? _session;
    private Task<string?>? _running;

    private string RunId => this.GetPrimaryKeyString();

    public async Task Refresh()
    {
        if (await IsRunningAsync())
        {
            _session?.Exchange?.Poke();
        }
    }

    public async Task<string?> AwaitEnd(TimeSpan patience)
    {
        if (_running is not { } running)
        {
            DeactivateIfUnclaimed();
            return null;
        }

        // A silo can't stop while a call is open.
        await ((Task)running).WaitAsync(patience, time, host.ApplicationStopping)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return running.IsCompleted ? await running : null;
    }

    public Task<string[]> GetDelays()
    {
        DeactivateIfUnclaimed();
        return Task.FromResult<string[]>([.. _session?.Delays ?? []]);
    }

    public async Task<WorkReply> Exchange(SlotReport report)
    {
        if (!await IsRunningAsync() || _running is { IsCompletedSuccessfully: true, Result: not null })
        {
            return WorkReply.Over;
        }

        return _session?.Exchange is { } exchange ? await exchange.ExchangeAsync(report) : WorkReply.Later;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_running is { IsCompleted: false })
        {
            await _stop.CancelAsync();

            // A call to a frozen silo can't be called back, and must not hold up this one.
            await Task.WhenAny(_running, Task.Delay(TimeSpan.FromSeconds(6), time, cancellationToken));
        }
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>Whether the run is, or may be, running. An activation claims it once, and leaves when that epoch is over.</summary>
    private async ValueTask<bool> IsRunningAsync()
    {
        try
        {
            return await (_claim ??= ClaimAsync());
        }
        catch (StoreException)
        {
            _claim = null;
            return true;
        }
    }

    private async Task<bool> ClaimAsync()
    {
        _holdsLock = _holdsLock || locks.TryHold(RunId, asCoordinator: true);
        if (!_holdsLock || await runs.Store.ClaimAsync(RunId) is not { } run)
        {
            Leave();
            return false;
        }

        _session = ActivatorUtilities.CreateInstance<RunSession>(ServiceProvider, run);
        _running = _session.RunAsync(_stop.Token);
        LeaveAfterAsync(_running).Ignore();
        return true;
    }

    private async Task LeaveAfterAsync(Task<string?> running)
    {
        // If the store can't take the cause, this grain is the only place where a client can learn it.
        if (await running is not null)
        {
            await Task.Delay(PauseAfterStoreFault, time);
        }

        Leave();
    }

    private void DeactivateIfUnclaimed()
    {
        if (_claim is null)
        {
            DeactivateOnIdle();
        }
    }

    private void Leave()
    {
        if (_holdsLock)
        {
            _holdsLock = false;
            locks.Release(RunId);
        }

        DeactivateOnIdle();
    }
}
