using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class CancelCommand() : OneRunCommand("cancel", "Stop a run and its evaluations in flight; it keeps its results and can be resumed")
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        var cancelled = await client.CancelAsync(run.Name, stop);
        Output.Print($"Cancelled run '{run.Name}' after {Phrases.Count(cancelled.Evaluations, "evaluation")}.");
        return SlurmJobs.Cancel(client.Store, run.Record, stop) ? ExitCode.Done : ExitCode.Failed;
    }
}
