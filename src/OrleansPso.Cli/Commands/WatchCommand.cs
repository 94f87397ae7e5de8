using System.CommandLine;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;

namespace OrleansPso.Cli.Commands;

internal sealed class WatchCommand() : OneRunCommand("watch", "Follow a run to its end and print its result; Ctrl+C only stops watching", Inputs.Json)
{
    protected override async Task<ExitCode> RunAsync(ParseResult given, PsoClient client, RunSummary run, CancellationToken stop)
    {
        var follower = new RunFollower(client, run);
        await follower.FollowAsync(given, stop);
        return await FinalReport.ShowAsync(given, client, follower.Run);
    }
}
