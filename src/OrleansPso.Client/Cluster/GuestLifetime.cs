using Microsoft.Extensions.Hosting;

namespace OrleansPso.Client.Cluster;

/// <summary>Keeps a host from taking Ctrl+C and SIGTERM away from the program that it runs in.</summary>
internal sealed class GuestLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
