using System.CommandLine;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Commands;

internal sealed class ResumeCommand() : PsoCommand(
    "resume",
    "Go on with an interrupted, cancelled or failed run, or give a finished one more evaluations",
    Inputs.Run, Evaluations, Inputs.Slots, Inputs.Http, Inputs.Detach, Inputs.Json)
{
    private static readonly Option<long?> Evaluations = Inputs.Number("--evaluations", "The new total of evaluations, not the number to add", 1, long.MaxValue);

    public override Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var (attended, name) = (new AttendedRun(given, signals), given.GetRequiredValue(Inputs.Run));
        attended.Choice.RequireStoreOf(name);
        return attended.RunAsync(async client =>
        {
            var before = await client.GetAsync(name, signals.Stop);
            var run = await client.ResumeAsync(name, given.GetValue(Evaluations), signals.Stop);
            if (run.Status == RunStatus.Finished && run.Record.Epoch == before.Record.Epoch)
            {
                Output.Tell($"There is nothing to resume. To go on, give a total above {run.Evaluations} with --evaluations.");
            }

            return run;
        });
    }
}
