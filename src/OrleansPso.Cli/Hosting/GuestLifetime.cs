using Microsoft.Extensions.Hosting;

namespace OrleansPso.Cli;

/// <summary>Keeps the host from taking Ctrl+C and SIGTERM, which <see cref="StopSignals"/> handles.</summary>
internal sealed class GuestLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
