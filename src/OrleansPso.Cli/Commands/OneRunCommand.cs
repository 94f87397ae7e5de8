using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

/// <summary>A command about a stored run. It needs the store alone, and starts no silo.</summary>
internal abstract class OneRunCommand(string name, string description, params Option[] options) : PsoCommand(name, description, [Inputs.Run, .. options])
{
    public sealed override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var (choice, name) = (new StoreChoice(given), given.GetRequiredValue(Inputs.Run));
        choice.RequireStoreOf(name);
        await using var store = await choice.OpenAsync(signals.Stop);
        await using var client = new PsoClient(store);
        return await RunAsync(given, client, await client.GetAsync(name, signals.Stop), signals.Stop);
    }

    protected abstract Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop);
}
