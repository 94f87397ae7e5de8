using System.CommandLine;
using OrleansPso.Core.Space;

namespace OrleansPso.Benchmarks;

internal sealed class DiscreteBenchmark : IBenchmark
{
    public Command CreateCommand() =>
        Trials.CreateCommand("discrete", "Moves by kind of variable, beside the usual way of rounding or ranking real numbers.", Run);

    private static void Run(Trials trials)
    {
        long[] budgets = trials.Evaluations is { } evaluations ? [evaluations] : [2000, 20_000];
        var classic = trials with { Options = new SwarmOptions { Method = Method.Classic } };
        Console.WriteLine($"| median cost | {string.Concat(budgets.Select(budget => $"by kind, {budget:N0} | as reals, {budget:N0} | ")).TrimEnd()}");
        Console.WriteLine($"|---|{string.Concat(budgets.Select(_ => "--:|--:|"))}");
        foreach (var problem in DiscreteProblems.All())
        {
            var cells = budgets.Select(budget => $"{trials.Run(problem, budget).Median:F0} | {classic.Run(AsReals(problem), budget).Median:F0}");
            Console.WriteLine($"| {problem.Name} | {string.Join(" | ", cells)} |");
        }
    }

    private static MixedProblem AsReals(MixedProblem problem)
    {
        var space = new SearchSpace(problem.Variables);
        Variable[] reals = [.. Enumerable.Range(0, space.Dimensions).Select(d => Variable.Real($"x{d}", space.Lower[d], space.Upper[d]))];
        return new(problem.Name, reals, Decoding(problem.Objective), [.. problem.Limits.Select(Decoding)]) { LimitsAreOutputs = problem.Limits.Length > 0 };

        Func<double[], double> Decoding(Func<double[], double> formula) => position =>
        {
            var point = new double[position.Length];
            space.Decode(position, point);
            return formula(point);
        };
    }
}
