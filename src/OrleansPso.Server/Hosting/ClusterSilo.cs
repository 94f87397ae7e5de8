using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using OrleansPso.Client.Cluster;
using OrleansPso.Client.Runs;
using OrleansPso.Server.Slots;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Hosting;

/// <summary>A silo that finds its cluster through PostgreSQL, and speaks only mutual TLS.</summary>
internal static class ClusterSilo
{
    /// <summary>
    /// For a process that is nothing but this silo. The caller keeps owning the store. Stopping the host drains the slots,
    /// and cancelling that stop ends their evaluations.
    /// </summary>
    /// <returns>The address that the silo goes by.</returns>
    /// <exception cref="IOException">A port is in use, or the address to advertise is unknown.</exception>
    public static async Task<IPEndPoint> AddClusterSiloAsync(
        this IHostApplicationBuilder builder, PostgresRunStore store, ClusterUrl url, int slots, string workDirectory, SiloEndpoints endpoints)
    {
        var credentials = await store.ReadCredentialsAsync();
        var resolved = endpoints.Resolve(url);
        var folders = new WorkFolders(Path.Combine(workDirectory, "work", credentials.ClusterId));
        builder.Services
            .AddSingleton<IRunStore>(store)
            .AddSingleton<IFatalErrorHandler, ExitWhenDeclaredDead>()
            .Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan)
            .AddOrleans(silo => silo
                .JoinCluster(url, credentials, resolved)
                .AddPso(new SiloRole(slots, folders, IsServer: true, Drains: true, OwnsFolders: true)));
        return new IPEndPoint(resolved.AdvertisedIPAddress, resolved.SiloPort);
    }

    public static ISiloBuilder JoinCluster(this ISiloBuilder silo, ClusterUrl url, ClusterCredentials credentials, EndpointOptions endpoints) =>
        silo
            .Configure<ClusterOptions>(options => ClusterConnection.Identify(options, credentials))
            .Configure<EndpointOptions>(options =>
            {
                (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort);
                (options.SiloListeningEndpoint, options.GatewayListeningEndpoint) = (endpoints.SiloListeningEndpoint, endpoints.GatewayListeningEndpoint);
            })
            .Configure<ClusterMembershipOptions>(options =>
            {
                // With the defaults, a lone silo waits minutes for a killed cluster to be declared dead.
                options.ProbeTimeout = TimeSpan.FromSeconds(3);
                options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
                options.TableRefreshTimeout = TimeSpan.FromSeconds(5);

                // A silo that keeps its connections but says nothing is given three times this.
                options.MaxProbeTimeout = TimeSpan.FromSeconds(6);
            })
            .ConfigureServices(services => services.AddSingleton<IMembershipTable>(_ => new PostgresMembership(url, credentials.ClusterId)))
            .UseTls(options => ClusterConnection.RequireMutualTls(options, credentials));

    /// <summary>Orleans would fail fast with a stack trace, and leave the evaluations running.</summary>
    private sealed class ExitWhenDeclaredDead(IServiceProvider services) : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            var cause = exception is null ? "The cluster declared this silo dead" : $"This silo met a fatal error ({exception.Message})";
            Console.Error.WriteLine($"{cause}, so it stops. Its work has gone to other silos; start it again to rejoin.");
            Task.Run(() => services.GetRequiredService<SlotPool>().StopAsync(new CancellationToken(canceled: true))).Wait(TimeSpan.FromSeconds(5));
            Environment.Exit(1);
        }
    }
}
