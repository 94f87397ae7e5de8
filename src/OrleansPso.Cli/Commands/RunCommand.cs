using System.CommandLine;
using OrleansPso.Cli.Hosting;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Client.Reuse;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Cli.Commands;

internal sealed class RunCommand() : PsoCommand(
    "run",
    "Optimize a problem and print the best point",
    Inputs.Problem, RunName, Inputs.Seed, Evaluations, Inputs.Set, From, Inputs.Slots, Inputs.Slurm, Inputs.Http, Inputs.Detach, Inputs.Json)
{
    private static readonly Option<string> RunName =
        Inputs.Text("--name", "RUN", "The run's name [default: the file's, with a number if that is taken]", RunNames.Objection);

    private static readonly Option<long?> Evaluations = Inputs.Number("--evaluations", "Replace the problem's budget of evaluations", 1, long.MaxValue);

    private static readonly Option<string[]> From = new("--from")
    {
        Description = "Begin with the results of a run or an exported file, which cost no evaluation (repeatable)",
        HelpName = "RUN",
    };

    public override Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var attended = new AttendedRun(given, signals);
        var (path, overrides) = (given.GetRequiredValue(Inputs.Problem), Inputs.OverridesOf(given));
        if (given.GetValue(Evaluations) is { } evaluations)
        {
            overrides.Add($"stop.evaluations={evaluations}");
        }

        var problem = ProblemLoader.Load(path, overrides);
        var options = new RunOptions { Name = given.GetValue(RunName), From = given.GetValue(From) ?? [] };
        return attended.RunAsync(problem, client => client.SubmitProblemAsync(problem, options, ResultSources.FromDisk, path, signals.Stop));
    }
}
