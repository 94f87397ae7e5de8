using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Postgres;

namespace OrleansPso.Server.Tests;

/// <summary>A silo hosted through the public API, over PostgreSQL and TLS.</summary>
public sealed class OwnSiloTests
{
    [Fact]
    public async Task It_serves_the_library_client_and_refuses_whoever_lacks_the_credentials()
    {
        using var folder = new TempFolder();
        await using var postgres = await PostgresServer.CreateAsync();
        var (database, foreignDatabase) = (await postgres.CreateDatabaseAsync(), await postgres.CreateDatabaseAsync());
        var endpoints = new SiloEndpoints { SiloPort = FreePort.Next(), GatewayPort = FreePort.Next() };
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo
            .UseOrleansPsoCluster(database, endpoints)
            .AddOrleansPso(database, new OrleansPsoOptions { Slots = 3, WorkDirectory = folder.PathOf("work") }));
        using var host = builder.Build();
        await host.StartAsync();

        await using var client = await PsoClient.ConnectAsync(database);
        var problem = folder.Write("bowl.toml", "[variables]\nx = { min = -5, max = 5 }\n[objective]\nexpression = '(x - 2)^2'\n[stop]\ntarget = 1e-8");
        var result = await client.WatchAsync((await client.SubmitAsync(problem)).Name).LastAsync();
        Assert.Equal(("bowl", "target"), (result.Name, result.StopReason));
        Assert.Equal(2, result.Best!.Variables.GetProperty("x").GetDouble(), 1e-4);

        var own = await CredentialsOfAsync(database);
        var foreign = await CredentialsOfAsync(foreignDatabase);
        Assert.Empty(await CallAsync(endpoints, own, tls => ClusterConnection.RequireMutualTls(tls, own)));
        await Assert.ThrowsAnyAsync<OrleansException>(() => CallAsync(endpoints, own, tls: null));
        foreach (var certificate in new[] { foreign.Certificate, null })
        {
            await Assert.ThrowsAnyAsync<OrleansException>(() => CallAsync(endpoints, own, tls =>
            {
                tls.LocalCertificate = certificate;
                tls.ClientCertificateMode = Orleans.Connections.Security.RemoteCertificateMode.AllowCertificate;
                tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = ClusterCredentials.HostName;
                tls.AllowAnyRemoteCertificate();
            }));
        }

        await AssertSiloIsRefusedAsync(database, own with { Certificate = foreign.Certificate });
        await host.StopAsync();
    }

    [Fact]
    public void A_port_in_use_is_named()
    {
        using var taken = new System.Net.Sockets.TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;

        var refusal = Assert.Throws<IOException>(() => new SiloEndpoints { SiloPort = 0, GatewayPort = port }.Resolve(ClusterUrl.Parse("postgres://a:b@127.0.0.1/c")));

        Assert.StartsWith($"The gateway port {port} is in use", refusal.Message, StringComparison.Ordinal);
    }

    private static async Task<ClusterCredentials> CredentialsOfAsync(string database)
    {
        await using var store = await PostgresRunStore.OpenAsync(ClusterUrl.Parse(database));
        return await store.ReadCredentialsAsync();
    }

    private static async Task<string[]> CallAsync(SiloEndpoints silo, ClusterCredentials identity, Action<Orleans.Connections.Security.TlsOptions>? tls)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(options => ClusterConnection.Identify(options, identity))
                .UseStaticClustering(new IPEndPoint(IPAddress.Loopback, silo.GatewayPort))
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (tls is not null)
            {
                client.UseTls(tls);
            }
        });
        using var host = builder.Build();
        await host.StartAsync();
        var delays = await host.Services.GetRequiredService<IGrainFactory>().GetGrain<ICoordinatorGrain>("any").GetDelays();
        await host.StopAsync();
        return delays;
    }

    /// <summary>Even with the membership table in reach, a silo with another certificate gets no answer.</summary>
    private static async Task AssertSiloIsRefusedAsync(string database, ClusterCredentials forged)
    {
        var url = ClusterUrl.Parse(database);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo => silo
            .JoinCluster(url, forged, new SiloEndpoints { SiloPort = 0, GatewayPort = 0 }.Resolve(url))
            .Configure<ClusterMembershipOptions>(options => (options.MaxJoinAttemptTime, options.EvictWhenMaxJoinAttemptTimeExceeded) = (TimeSpan.FromSeconds(1), false)));
        using var host = builder.Build();

        var refusal = await Assert.ThrowsAnyAsync<OrleansException>(() => host.StartAsync());

        Assert.Contains("Failed to get ping responses", refusal.ToString(), StringComparison.Ordinal);
    }
}
