using System.CommandLine;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Cli.Display;

/// <summary>The last words of <c>run</c>, <c>resume</c> and <c>watch</c>.</summary>
internal static class FinalReport
{
    /// <summary>Prints the result and what the user can do next, and gives the exit code.</summary>
    public static async Task<ExitCode> ShowAsync(ParseResult given, PsoClient client, RunSummary run)
    {
        await ResultView.ShowAsync(client, run, given.GetValue(Inputs.Json));
        TellNextStep(new StoreChoice(given), run);
        return ExitCodes.Of(run);
    }

    private static void TellNextStep(StoreChoice choice, RunSummary run)
    {
        if (run.Status == RunStatus.Running)
        {
            Output.Tell($"The run goes on.\nTo follow it: {choice.CommandFor("watch", run.Name)}\nTo stop it:   {choice.CommandFor("cancel", run.Name)}");
        }
        else if (run.Status is RunStatus.Interrupted or RunStatus.Cancelled || run is { Status: RunStatus.Failed, Record.Progress.Outage: not null })
        {
            Output.Tell($"To go on: {choice.CommandFor("resume", run.Name)}");
        }
    }
}
