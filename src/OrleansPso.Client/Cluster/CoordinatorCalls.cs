namespace OrleansPso.Client.Cluster;

/// <summary>Calls to coordinators that may go unanswered, since silos also find their work in the store.</summary>
internal sealed class CoordinatorCalls(IGateway? gateway)
{
    private static readonly TimeSpan NudgePatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public Task NudgeAsync(string runId) => TryAsync(runId, NudgePatience, async coordinator =>
    {
        await coordinator.Refresh();
        return true;
    });

    /// <inheritdoc cref="ICoordinatorGrain.AwaitEnd"/>
    public Task<string?> AwaitEndAsync(string runId) => TryAsync(runId, 2 * Patience, coordinator => coordinator.AwaitEnd(Patience));

    /// <summary>The slots of all live silos, or 0 if none answers.</summary>
    public Task<int> CountSlotsAsync(string runId) => TryAsync(runId, Patience, coordinator => coordinator.CountSlots());

    private async Task<T?> TryAsync<T>(string runId, TimeSpan patience, Func<ICoordinatorGrain, Task<T>> call)
    {
        if (gateway is null)
        {
            return default;
        }

        try
        {
            var grains = await gateway.ConnectAsync().WaitAsync(patience);
            return await call(grains.GetGrain<ICoordinatorGrain>(runId)).WaitAsync(patience);
        }
        catch (Exception)
        {
            return default;
        }
    }
}
