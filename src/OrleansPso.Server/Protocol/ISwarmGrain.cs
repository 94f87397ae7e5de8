using Orleans.Concurrency;

namespace OrleansPso.Server.Protocol;

/// <summary>A particle or a neighborhood, keyed by its number and the run's id. It refuses a call that is out of turn by its <see cref="CallNumber"/>.</summary>
[Alias("pso.swarm-grain")]
internal interface ISwarmGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>Keeps the grain active, and so on the dashboard, although an evaluation leaves it without a call for hours.</summary>
    [Alias("keep-alive"), OneWay]
    ValueTask KeepAlive();

    /// <summary>Deactivates the grain, unless a later coordinator uses it.</summary>
    [Alias("release"), OneWay]
    ValueTask Release(long epoch);
}
