namespace OrleansPso.Client.Cluster;

/// <summary>
/// What a client asks of a run's coordinator, keyed by the run's id. The store is the truth: these calls only
/// save waiting for the silos' next look at it, and none carries a problem or a command.
/// </summary>
[Alias("pso.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Makes the coordinator act now on what the store says: start, go on, or stop.</summary>
    [Alias("refresh")]
    Task Refresh();

    /// <summary>Returns when the run ends or the time is up, with the cause if the run stopped but could not store why.</summary>
    [Alias("await-end")]
    Task<string?> AwaitEnd(TimeSpan patience);

    /// <summary>What has been holding the run up, for a coordinator that can't write that to the store.</summary>
    [Alias("get-delays")]
    Task<string[]> GetDelays();
}
