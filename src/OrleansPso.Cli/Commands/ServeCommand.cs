using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Server.Hosting;
using OrleansPso.Storage.Postgres;
using OrleansPso.Storage.Sqlite;
using OrleansPso.Web.Security;

namespace OrleansPso.Cli.Commands;

internal sealed class ServeCommand() : PsoCommand(
    "serve", $"Serve the pages and the API, at {HttpAddress.Default} unless told otherwise, and run what is submitted there", Inputs.Http, Inputs.Slots)
{
    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var (choice, web, slots) = (new StoreChoice(given), PsoHost.WebSettingsOf(given, HttpAddress.Default), Inputs.SlotsOf(given));
        await using var store = await choice.OpenAsync(signals.Stop);
        if (store is PostgresRunStore empty && await empty.CountLiveSilosAsync(signals.Stop) == 0)
        {
            Output.Tell("The cluster has no silo yet. The pages are served once you start one with 'pso silo'.");
        }

        await using var host = store is PostgresRunStore cluster
            ? await PsoHost.StartAsync(given, web, builder => builder.AddClusterClientAsync(cluster, choice.Cluster!), signals)
            : await PsoHost.StartAsync(given, web, builder => builder.AddEmbeddedSilo((SqliteRunStore)store, slots, isServer: true), signals);

        Output.Print($"Server ready {(choice.Cluster is null ? $"with {Phrases.Count(slots, "slot")}" : $"for {choice.Cluster}")} at {host.Link()}");
        await host.WaitForSignalAsync();
        Output.Tell(choice.Cluster is null ? "Stopping. The runs submitted here go on when this server is started again." : "Stopping.");
        return ExitCode.Done;
    }
}
