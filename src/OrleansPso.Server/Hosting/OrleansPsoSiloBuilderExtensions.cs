using Microsoft.Extensions.DependencyInjection;
using OrleansPso.Client;
using OrleansPso.Client.Runs;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server;

/// <summary>Hosts OrleansPso in a silo of your own.</summary>
public static class OrleansPsoSiloBuilderExtensions
{
    /// <summary>
    /// Adds the grains, the slots and a <see cref="PsoClient"/>, with runs kept in the database at
    /// <c>postgres://user:password@host:port/database</c>. Membership and transport security stay yours.
    /// </summary>
    public static ISiloBuilder AddOrleansPso(this ISiloBuilder silo, string database, OrleansPsoOptions? options = null)
    {
        var url = ClusterUrl.Parse(database);
        options ??= new OrleansPsoOptions();
        silo.Services.AddSingleton<IRunStore>(_ => Wait(() => PostgresRunStore.OpenAsync(url)));
        return silo.AddPso(new SiloRole(options.Slots, new WorkFolders(options.WorkDirectory), IsServer: true, Drains: true));
    }

    /// <summary>Joins the cluster that <c>pso silo</c> forms in that database, with its membership and its mutual TLS.</summary>
    /// <exception cref="StoreException">The database can't be used.</exception>
    /// <exception cref="IOException">A port is in use, or the address to advertise is unknown.</exception>
    public static ISiloBuilder UseOrleansPsoCluster(this ISiloBuilder silo, string database, SiloEndpoints? endpoints = null)
    {
        var url = ClusterUrl.Parse(database);
        var credentials = Wait(async () =>
        {
            await using var store = await PostgresRunStore.OpenAsync(url);
            return await store.ReadCredentialsAsync();
        });
        return silo.JoinCluster(url, credentials, (endpoints ?? new SiloEndpoints()).Resolve(url));
    }

    // Builders and service factories are synchronous.
    private static T Wait<T>(Func<Task<T>> open) => Task.Run(open).GetAwaiter().GetResult();
}
