namespace OrleansPso.Client.Cluster;

/// <summary>Calls to coordinators that may go unanswered, since silos also find their work in the store.</summary>
internal sealed class CoordinatorCalls(IGateway? gateway, TimeProvider time)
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

    /// <inheritdoc cref="ICoordinatorGrain.GetDelays"/>
    public Task<string[]?> GetDelaysAsync(string runId) => TryAsync(runId, NudgePatience, coordinator => coordinator.GetDelays());

    private async Task<T?> TryAsync<T>(string runId, TimeSpan patience, Func<ICoordinatorGrain, Task<T>> call)
    {
        if (gateway is null)
        {
            return default;
        }

        try
        {
            var grains = await gateway.ConnectAsync().WaitAsync(patience, time);
            return await call(grains.GetGrain<ICoordinatorGrain>(runId)).WaitAsync(patience, time);
        }
        catch (Exception)
        {
            return default;
        }
    }
}
