using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansPso.Client.Runs;
using OrleansPso.Execution.Slurm;
using OrleansPso.Storage.Runs;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Server.Hosting;

/// <summary>A silo inside one process. It opens no port, so nobody else can reach it and any number can run side by side.</summary>
internal static class EmbeddedSilo
{
    /// <summary>The caller keeps owning the store. Stopping the host ends the evaluations and leaves the runs interrupted.</summary>
    /// <param name="builder">The host.</param>
    /// <param name="store">Where runs are kept.</param>
    /// <param name="slots">Evaluations at once.</param>
    /// <param name="isServer">Whether it takes up again, when it starts, the runs that a server was running.</param>
    /// <param name="scheduler">Runs the commands, in place of this machine.</param>
    public static void AddEmbeddedSilo(this IHostApplicationBuilder builder, SqliteRunStore store, int slots, bool isServer = false, IScheduler? scheduler = null)
    {
        builder.Services.AddSingleton<IRunStore>(store);
        builder.Services.AddOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .AddPso(new SiloRole(slots, WorkFolders.Beside(store), isServer, Drains: false) { Scheduler = scheduler }));

        // Orleans keeps the keys of its listeners private, so they are read from its own registrations.
        foreach (var listener in builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory) && service.IsKeyedService).ToList())
        {
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(listener.ServiceKey);
        }
    }

    private sealed class NoListener : IConnectionListenerFactory, IConnectionListener
    {
        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(new NoListener());

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => default;

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => default;

        public ValueTask DisposeAsync() => default;
    }
}
