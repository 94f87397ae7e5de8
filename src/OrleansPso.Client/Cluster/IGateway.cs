namespace OrleansPso.Client.Cluster;

/// <summary>A way to the grains.</summary>
internal interface IGateway
{
    /// <summary>Completes once a silo can be called, which may be never.</summary>
    Task<IGrainFactory> ConnectAsync();
}

/// <summary>The way to the grains from a host that is a silo or an Orleans client already.</summary>
internal sealed class HostedGateway(IGrainFactory grains) : IGateway
{
    public Task<IGrainFactory> ConnectAsync() => Task.FromResult(grains);
}
