using System.CommandLine;
using System.Net;
using Microsoft.Extensions.Hosting;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Server;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Postgres;
using OrleansPso.Web.Hosting;

namespace OrleansPso.Cli.Commands;

internal sealed class SiloCommand() : PsoCommand(
    "silo",
    "Lend this machine's slots to a cluster. The first signal lets its evaluations finish; a second ends them",
    Inputs.Slots, SiloPort, GatewayPort, Advertise, Inputs.Http)
{
    private static readonly SiloEndpoints Defaults = new();

    private static readonly Option<int?> SiloPort =
        Inputs.Number("--silo-port", $"The port for other silos, or 0 for any free one [default: {Defaults.SiloPort}]", 0, IPEndPoint.MaxPort);

    private static readonly Option<int?> GatewayPort =
        Inputs.Number("--gateway-port", $"The port for clients, or 0 for any free one [default: {Defaults.GatewayPort}]", 0, IPEndPoint.MaxPort);

    private static readonly Option<string> Advertise =
        Inputs.Text("--advertise", "HOST", "The name or address at which others reach this silo [default: the one that reaches the database]");

    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var (choice, web, slots) = (new StoreChoice(given, isSilo: true), PsoHost.WebSettingsOf(given), Inputs.SlotsOf(given));
        var url = choice.Cluster
            ?? throw new UsageException(
                $"A silo needs its cluster: give --cluster postgres://user:password@host:port/db, or set {StoreChoice.ClusterVariable}.");
        var endpoints = new SiloEndpoints
        {
            SiloPort = given.GetValue(SiloPort) ?? Defaults.SiloPort,
            GatewayPort = given.GetValue(GatewayPort) ?? Defaults.GatewayPort,
            Advertise = given.GetValue(Advertise),
        };

        await using var store = (PostgresRunStore)await choice.OpenAsync(signals.Stop);
        IPEndPoint? address = null;
        await using var host = await ExplainIfSlowAsync(PsoHost.StartAsync(given, web, AddSiloAsync, signals));

        Output.Print($"Silo {address} ready with {Phrases.Count(slots, "slot")} for {url}{(host.Link() is { } link ? $", pages at {link}" : "")}");
        await host.WaitForSignalAsync();
        Output.Tell("Draining: the evaluations in flight are finished first. Another signal ends them, and other silos repeat them.");
        return ExitCode.Done;

        async Task AddSiloAsync(IHostApplicationBuilder builder)
        {
            try
            {
                address = await builder.AddClusterSiloAsync(store, url, slots, choice.Folder, endpoints);
            }
            catch (IOException error)
            {
                throw new UsageException(error.Message, error);
            }

            builder.AddDashboard();
            Logs.ShowOwnWarnings(builder.Logging, given);
        }
    }

    private static async Task<PsoHost> ExplainIfSlowAsync(Task<PsoHost> joining)
    {
        if (await Task.WhenAny(joining, Task.Delay(TimeSpan.FromSeconds(10))) != joining)
        {
            Output.Tell("Waiting for the cluster's other silos to answer. Those that were killed are given up within a minute. "
                + "If this lasts, check that every silo's address (--advertise) and silo port can be reached from here.");
        }

        return await joining;
    }
}
