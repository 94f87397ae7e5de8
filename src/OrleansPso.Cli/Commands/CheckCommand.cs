using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using OrleansPso.Cli.Display;
using OrleansPso.Cli.Parsing;
using OrleansPso.Cli.Terminal;
using OrleansPso.Core.InProcess;
using OrleansPso.Problems.Execution;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;

namespace OrleansPso.Cli.Commands;

internal sealed class CheckCommand() : PsoCommand(
    "check", "Validate a problem, evaluate one point here, and show the command, its output and what was read", Inputs.Problem, Inputs.Seed, Inputs.Set)
{
    public override async Task<ExitCode> RunAsync(ParseResult given, StopSignals signals)
    {
        var path = given.GetRequiredValue(Inputs.Problem);
        var problem = ProblemLoader.Load(path, Inputs.OverridesOf(given));
        Output.Print(
            $"{path} is valid: {problem.Goal.ToString().ToLowerInvariant()} over {Phrases.Count(problem.Space.Dimensions, "dimension")},"
            + $" with method {problem.Setup.MethodName} and {Phrases.Count(problem.Setup.Particles, "particle")}{(problem.FollowsSlots ? ", or more to fill the slots" : "")}.");
        foreach (var notice in problem.Notices)
        {
            Output.Tell(notice);
        }

        // The point that a run would begin with: a start if there is one, and never outside the constraints.
        if (new LocalSwarm(problem.Setup).Ask()?.Point is not { } point)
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
            keep = trace.Evaluation is { Status: not EvaluationStatus.Ok, KeptDirectory: not null };
            return Show(problem, point, trace, clock.Elapsed);
        }
        finally
        {
            if (!keep)
            {
                Folders.Remove(scratch.FullName);
            }
        }
    }

    private static async Task<ObjectiveTrace> TraceAsync(Problem problem, double[] point, string directory, CancellationToken stop)
    {
        using var host = new ObjectiveHost(problem, "check", directory);
        return await Task.Factory.StartNew(() => host.Trace(point, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static ExitCode Show(Problem problem, double[] point, ObjectiveTrace trace, TimeSpan duration)
    {
        if (trace.CommandLine is not null)
        {
            foreach (var (heading, text) in ((string, string)[])[("Command:", trace.CommandLine), ("Its stdout:", trace.Stdout), ("Its stderr:", trace.Stderr)])
            {
                Output.Print(string.IsNullOrWhiteSpace(text) ? $"{heading} nothing" : $"{heading}\n{Phrases.Indent(text)}");
            }
        }

        var evaluation = trace.Evaluation;
        var outputs = JsonElement.Parse(evaluation.Outputs ?? "{}");
        foreach (var part in Phrases.Section("Outputs read:", outputs))
        {
            Output.Print(part);
        }

        if (evaluation.Status != EvaluationStatus.Ok)
        {
            Output.Tell($"error: {evaluation.Error}" + (evaluation.KeptDirectory is { } kept ? $"\nIts files are kept in {kept}" : ""));
            return ExitCode.Failed;
        }

        if (problem.Constraints.All.Count > 0)
        {
            var violated = problem.Constraints.Violated(point, outputs);
            Output.Print(violated.Count == 0 ? "Constraints: all met" : $"Constraints not met at this point: {string.Join(", ", violated)}");
        }

        Output.Print($"Value: {evaluation.Value}\nIt took {Phrases.Duration(duration.TotalSeconds)}.");
        return ExitCode.Done;
    }
}
