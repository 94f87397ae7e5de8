using System.CommandLine;
using OrleansPso.Client;

namespace OrleansPso.Cli;

internal sealed class DeleteCommand() : OneRunCommand("delete", "Remove a run that is not running, with its evaluations and kept files")
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        await client.DeleteAsync(run.Name, stop);
        Output.Print($"Deleted run '{run.Name}' with its {Phrases.Count(run.Evaluations, "evaluation")}.");
        return ExitCode.Done;
    }
}
