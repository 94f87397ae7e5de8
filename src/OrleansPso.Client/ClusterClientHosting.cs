using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrleansPso.Client.Cluster;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Client;

internal static class ClusterClientHosting
{
    /// <summary>Makes the host an Orleans client of the cluster, with a <see cref="PsoClient"/>. The caller keeps owning the store.</summary>
    public static async Task AddClusterClientAsync(this IHostApplicationBuilder builder, PostgresRunStore store, ClusterUrl url)
    {
        var credentials = await store.ReadCredentialsAsync();
        builder.Services.AddOrleansClient(client => client.JoinCluster(url, credentials));
        builder.Services.AddSingleton(services => new PsoClient(store, new HostedGateway(services.GetRequiredService<IGrainFactory>())));
    }
}
