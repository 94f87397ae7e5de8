using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Trials;
using OrleansPso.Execution;
using OrleansPso.Execution.Directories;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Problems.Parsing.Starts;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Cli.Commands;

internal sealed class CheckCommand() : PsoCommand(
    "check", "Validate a problem, evaluate one point here, and show the command, its output and what was read", Inputs.Problem, Inputs.Seed, Inputs.Set, Keep, From)
{
    private static readonly Option<bool> Keep = new("--keep") { Description = "Keep the command's directory, with the files that it got and wrote" };

    private static readonly Option<string> From = Inputs.Text("--from", "RUN", "Evaluate the best point of this run", RunNames.Objection);

    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var path = given.GetRequiredValue(Inputs.Problem);
        var problem = ProblemLoader.Load(path, Inputs.OverridesOf(given));
        Output.Print(
            $"{path} is valid: {GoalsOf(problem)} over {Phrases.Count(problem.Space.Dimensions, "dimension")},"
            + $" with method {problem.Setup.MethodName} and {Phrases.Count(problem.Setup.Particles, "particle")}{(problem.FollowsSlots ? ", or more to fill the slots" : "")}.");
        foreach (var notice in problem.Notices)
        {
            Output.Tell(notice);
        }

        // The point that a run would begin with: a start if there is one, and never outside the constraints.
        if ((given.GetValue(From) is { } run ? await BestOfAsync(run, problem, new StoreChoice(given), signals.Stop) : new LocalSwarm(problem.Setup).Ask()?.Point) is not { } point)
        {
            Output.Tell("No point was found that meets the constraints over the variables, so nothing was evaluated.");
            return ExitCode.Infeasible;
        }

        Output.Print(string.Join('\n', ["", .. Phrases.Section("Variables:", problem.Variables.ToJson(point))]));
        var clock = Stopwatch.StartNew();
        var scratch = Directory.CreateTempSubdirectory("pso-check-");
        var keep = false;
        try
        {
            var trace = await TraceAsync(problem, point, scratch.FullName, signals.Stop);
            keep = trace.Evaluation.KeptDirectory is not null && (given.GetValue(Keep) || trace.Evaluation.Status != TrialState.Ok);
            var code = Show(problem, point, trace, clock.Elapsed);
            if (keep || given.GetValue(Keep))
            {
                Action<string> say = code == ExitCode.Done ? Output.Print : Output.Tell;
                say(keep ? $"Its files are kept in {trace.Evaluation.KeptDirectory}" : "There are no files to keep: only a command has a directory for each evaluation.");
            }

            return code;
        }
        finally
        {
            if (!keep)
            {
                Folders.Remove(scratch.FullName);
            }
        }
    }

    private static string GoalsOf(Problem problem) =>
        string.Join(", ", problem.Objective.Goals.Select(goal => $"{Keyword.Of(goal.Goal)} {goal.Name}").DefaultIfEmpty(Keyword.Of(problem.Goal)));

    private static async Task<double[]> BestOfAsync(string name, Problem problem, StoreChoice choice, CancellationToken stop)
    {
        choice.RequireStoreOf(name);
        await using var store = await choice.OpenAsync(stop);
        await using var client = new PsoClient(store);
        var best = (await client.GetAsync(name, stop)).Best ?? throw new UsageException($"Run '{name}' has no best point, since none of its evaluations has succeeded.");
        return (ExportedResult.Of(problem.Variables, best.Variables, best.Value, []).Point is { } point ? problem.Space.Fit(point) : null)
            ?? throw new UsageException($"The best point of run '{name}' is not one that this problem's variables allow: {Wording.Shorten(best.Variables.GetRawText(), 300)}");
    }

    private static async Task<ObjectiveTrace> TraceAsync(Problem problem, double[] point, string directory, CancellationToken stop)
    {
        using var host = new ObjectiveHost(problem, "check", directory);
        return await Task.Factory.StartNew(() => host.Trace(point, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static ExitCode Show(Problem problem, double[] point, ObjectiveTrace trace, TimeSpan duration)
    {
        if (!string.IsNullOrEmpty(trace.CommandLine))
        {
            foreach (var (heading, text) in ((string, string)[])[("Command:", trace.CommandLine), ("Its stdout:", trace.Stdout), ("Its stderr:", trace.Stderr)])
            {
                Output.Print(string.IsNullOrWhiteSpace(text) ? $"{heading} nothing" : $"{heading}\n{Phrases.Indent(text)}");
            }
        }

        var evaluation = trace.Evaluation;
        IEnumerable<string> parts =
        [
            .. trace.Counts.Count == 0 ? [] : (string[])["Found:", Phrases.Indent(string.Join('\n', trace.Counts))],
            .. Phrases.Outputs("Outputs read:", JsonElement.Parse(evaluation.Outputs ?? "{}")),
            .. Phrases.Constraints(problem.Constraints, JsonElement.Parse(evaluation.Sides ?? "{}")),
        ];
        parts.ToList().ForEach(Output.Print);
        evaluation.Notices.ToList().ForEach(Output.Tell);
        if (evaluation.Status != TrialState.Ok)
        {
            Output.Tell($"error: {evaluation.Error}");
            return ExitCode.Failed;
        }

        if (problem.Constraints.All.Count > 0)
        {
            var violated = problem.Constraints.Violated(point, evaluation);
            Output.Print(violated.Count == 0 ? "Constraints: all met" : $"Constraints not met at this point: {string.Join(", ", violated)}");
        }

        var values = evaluation.Goals is { } goals ? $"Goals: {string.Join(", ", problem.Objective.Goals.Zip(goals, (goal, value) => $"{goal.Name} = {value}"))}" : $"Value: {evaluation.Value}";
        Output.Print($"{values}\nIt took {Phrases.Duration(duration.TotalSeconds)}.");
        return ExitCode.Done;
    }
}
