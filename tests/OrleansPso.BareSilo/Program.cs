// Starts and stops a silo with nothing in it: the floor that the start-up benchmark compares a run with.
using System.Net;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.UseOrleans(silo => silo
    .UseLocalhostClustering(gatewayPort: 0)
    .Configure<EndpointOptions>(options => options.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0)));
using var host = builder.Build();
await host.StartAsync();
await host.StopAsync();
