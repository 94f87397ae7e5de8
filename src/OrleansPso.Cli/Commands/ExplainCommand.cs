using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class ExplainCommand() : OneRunCommand("explain", "Show which variables mattered, what holds the best back, and how well a fit is known", Inputs.Json)
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        var explanation = await client.ExplainAsync(run.Name, stop);
        if (given.GetValue(Inputs.Json))
        {
            Output.PrintJson(explanation.ToJson().WriteTo);
        }
        else
        {
            Output.Print(ExplanationView.Of(run.Name, explanation.Findings));
        }

        return ExitCode.Done;
    }
}
