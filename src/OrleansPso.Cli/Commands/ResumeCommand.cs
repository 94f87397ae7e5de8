using System.CommandLine;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Core.Settings;
using OrleansPso.Problems;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Toml;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Cli.Commands;

internal sealed class ResumeCommand() : PsoCommand(
    "resume",
    "Go on with an interrupted, cancelled or failed run, or give a finished one more to do",
    Inputs.Run, Evaluations, Time, RetryFailed, Inputs.Slots, Inputs.Slurm, Inputs.Http, Inputs.Detach, Inputs.Json)
{
    private static readonly Option<long?> Evaluations = Inputs.Number("--evaluations", "The new total of evaluations, not the number to add", 1, long.MaxValue);

    private static readonly Option<string> Time = Inputs.Text(
        "--time",
        "TIME",
        "How long it may run from now on, such as 8h",
        text => Durations.Parse(text) is null ? $"--time must be {Durations.Examples}, but is {Wording.Quote(text)}." : null);

    private static readonly Option<bool> RetryFailed = new("--retry-failed") { Description = "Evaluate the failed points again, which costs no evaluation" };

    public override Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var (attended, name) = (new AttendedRun(given, signals), given.GetRequiredValue(Inputs.Run));
        var options = new ResumeOptions
        {
            Evaluations = given.GetValue(Evaluations),
            Time = given.GetValue(Time) is { } time ? Durations.Parse(time) : null,
            RetryFailed = given.GetValue(RetryFailed),
        };
        attended.Choice.RequireStoreOf(name);
        return attended.ResumeAsync(name, async client =>
        {
            var before = await client.GetAsync(name, signals.Stop);
            TellChanges(before.Record, await client.ReadProblemAsync(before.Record.Id), attended.Choice);
            var run = await client.ResumeWithAsync(name, options, signals.Stop);
            if (run.Status == RunStatus.Finished && run.Record.Epoch == before.Record.Epoch)
            {
                var more = run.StopReason == Keyword.Of(StopReason.Time) ? "more time with --time" : $"a total above {run.Evaluations} with --evaluations";
                Output.Tell($"There is nothing to resume. To go on, give {more}.{(run.Failed > 0 ? " --retry-failed evaluates its failed points again." : "")}");
            }

            return run;
        });
    }

    /// <summary>Release 1 did not store where the problem lay, so for its runs the current folder is the guess.</summary>
    private static void TellChanges(RunRecord run, Problem stored, StoreChoice choice)
    {
        var path = run.Progress.Origin ?? stored.Source.FileName;
        if (File.Exists(path) && ChangedFiles(stored, path) is [_, ..] changed)
        {
            Output.Tell(
                $"Changed on disk since the run began: {Wording.List(changed)}. A resumed run keeps using its own stored copies.\n"
                + $"To use today's files with the results so far: {choice.CommandFor($"run {Output.ShellWord(Path.GetRelativePath(".", path))} --from", run.Name)}");
        }
    }

    private static IReadOnlyList<string> ChangedFiles(Problem stored, string path)
    {
        try
        {
            return ProblemChanges.Between(stored, ProblemLoader.Load(path, stored.Source.Overrides)).Files;
        }
        catch (ProblemException)
        {
            return [$"{stored.Source.FileName} or a file that it names"];
        }
    }
}
