using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class ListCommand() : PsoCommand("list", "List the runs, oldest first", Inputs.Json)
{
    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var choice = new StoreChoice(given);
        var runs = choice.HasStore ? await ListAsync(choice, signals.Stop) : [];
        if (given.GetValue(Inputs.Json))
        {
            Output.PrintJson(json =>
            {
                json.WriteStartArray();
                runs.ForEach(run => run.WriteJson(json));
                json.WriteEndArray();
            });
        }
        else if (runs.Count == 0)
        {
            Output.Tell($"There are no runs in {choice.Cluster?.ToString() ?? choice.Folder}. Start one with 'pso run PROBLEM'.");
        }
        else
        {
            Output.Print(Phrases.Table([["RUN", "STATUS", "METHOD", "EVALUATIONS", "FAILED", "BEST", "STARTED"], .. runs.Select(Row)]));
        }

        return ExitCode.Done;
    }

    private static async Task<List<RunSummary>> ListAsync(StoreChoice choice, CancellationToken stop)
    {
        await using var store = await choice.OpenAsync(stop);
        await using var client = new PsoClient(store);
        return [.. await client.ListAsync(stop)];
    }

    private static string[] Row(RunSummary run) =>
    [
        run.Name, Phrases.Status(run), run.Method, $"{run.Evaluations}", $"{run.Failed}", Phrases.RoughBest(run),
        $"{run.Record.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
    ];
}
