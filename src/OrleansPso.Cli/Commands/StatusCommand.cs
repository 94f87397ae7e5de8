using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class StatusCommand() : OneRunCommand("status", "Show where a run stands, with its best point so far", Inputs.Json)
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        foreach (var notice in run.Notices.Where(notice => !Phrases.IsOnlyNewsAtStart(notice)))
        {
            Output.Tell(notice);
        }

        await ResultView.ShowAsync(client, run, given.GetValue(Inputs.Json));
        return ExitCode.Done;
    }
}
