using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Commands;

internal sealed class DeleteCommand() : OneRunCommand("delete", "Remove a run that is not running, with its evaluations and kept files")
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        if (run.Status != RunStatus.Running)
        {
            SlurmJobs.Cancel(client.Store, run.Record, stop);
        }

        await client.DeleteAsync(run.Name, stop);
        Output.Print($"Deleted run '{run.Name}' with its {Phrases.Count(run.Evaluations, "evaluation")}.");
        return ExitCode.Done;
    }
}
