using System.CommandLine;
using OrleansPso.Core.Settings;

namespace OrleansPso.Benchmarks;

/// <summary>Runs of one problem over several seeds, as the command line asks for them.</summary>
internal sealed record Trials(SwarmOptions Options, long? Evaluations, int Seeds)
{
    public const string GapColumns = "evaluations | optimum | median | above optimum | best | worst |";

    public static Command CreateCommand(string name, string description, Action<Trials> run)
    {
        var methods = Enum.GetValues<Method>().ToDictionary(Keyword.Of);
        var method = new Option<string>("--method") { Description = "The method to run.", DefaultValueFactory = _ => "auto" };
        var evaluations = new Option<long?>("--evaluations") { Description = "The budget of each run, instead of the problem's own." };
        var seeds = new Option<int>("--seeds") { Description = "How many seeds to run, from 1.", DefaultValueFactory = _ => 10 };
        var command = new Command(name, description) { method.AcceptOnlyFromAmong([.. methods.Keys]), evaluations, seeds };
        command.SetAction(parsed => run(new Trials(
            new SwarmOptions { Method = methods[parsed.GetRequiredValue(method)] }, parsed.GetValue(evaluations), Math.Max(1, parsed.GetValue(seeds)))));
        return command;
    }

    public (double Best, double Median, double Worst) Run(MixedProblem problem, long evaluations)
    {
        double[] values = [.. Enumerable.Range(1, Seeds).AsParallel().Select(seed => problem.Solve(Options, evaluations, seed)).AsSequential().Order()];
        return (values[0], (values[(Seeds - 1) / 2] + values[Seeds / 2]) / 2, values[^1]);
    }

    /// <summary>The cells under <see cref="GapColumns"/>.</summary>
    public string GapCells(MixedProblem problem, long budget, double optimum)
    {
        var evaluations = Evaluations ?? budget;
        var (best, median, worst) = Run(problem, evaluations);
        return $"{evaluations:N0} | {optimum} | {median:G7} | {Math.Abs((median / optimum) - 1) * 100:F2}% | {best:G7} | {worst:G7} |";
    }
}
