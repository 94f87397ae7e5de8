using System.CommandLine;
using MathNet.Numerics.Distributions;
using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Benchmarks;

/// <summary>How good the answers of noisy runs truly are, and how often what they claim is true.</summary>
internal sealed class NoiseBenchmark : IBenchmark
{
    private const int Dimensions = 5;
    private const int Budget = 1000;
    private const double Noise = 0.3;
    private const int Days = 20;

    private static readonly int[] Functions = [1, 2, 6, 8, 10, 14];

    public Command CreateCommand()
    {
        var first = new Option<int>("--first") { Description = "The first instance, which is also the seed.", DefaultValueFactory = _ => 1 };
        var instances = new Option<int>("--instances") { DefaultValueFactory = _ => 34 };
        var constrained = new Option<int>("--constrained") { Description = "How many runs with a noisy constraint.", DefaultValueFactory = _ => 200 };
        var command = new Command("noise", "The true values of answers under noise, the coverage of their intervals, and false claims of feasibility.") { first, instances, constrained };
        command.SetAction(parsed =>
        {
            RunBbob(parsed.GetValue(first), parsed.GetValue(instances));
            RunConstrained(parsed.GetValue(first), parsed.GetValue(constrained));
        });
        return command;
    }

    private static void RunBbob(int first, int instances)
    {
        Console.WriteLine($"| | {string.Join(" | ", Functions.Select(function => $"f{function}"))} | all | intervals that cover |");
        foreach (var isNoisy in (bool[])[true, false])
        {
            var runs = Functions.SelectMany(function => Enumerable.Range(first, instances).Select(instance => (function, instance))).AsParallel()
                .Select(run => (run.function, Answer: Solve(run.function, run.instance, isNoisy))).ToList();
            var medians = Functions.Select(function => Median(runs.Where(run => run.function == function).Select(run => run.Answer.Truth))).Append(Median(runs.Select(run => run.Answer.Truth)));
            Console.WriteLine($"| {(isNoisy ? "noisy" : "without it")} | {string.Join(" | ", medians.Select(median => $"{median:F3}"))} | {runs.Count(run => run.Answer.IsCovered)} of {runs.Count} |");
        }
    }

    private static (double Truth, bool IsCovered) Solve(int number, int instance, bool isNoisy)
    {
        var (function, random) = (BbobSuite.Create(number, instance, Dimensions), new Random((100 * instance) + number));
        var result = new Optimizer([Variable.Real("x", -5, 5).Array(Dimensions)], new() { Seed = instance, Noisy = isNoisy, Stop = new() { Evaluations = Budget } })
            .Run(point => Normal.Sample(random, Truth(point), Noise));
        return (Truth(result.Best!.Point), Covers(result, Truth(result.Best.Point)));

        double Truth(ReadOnlySpan<double> point) => Math.Log(1 + function.Evaluate(point) - function.Optimum);
    }

    /// <summary>
    /// A newsvendor with three goods and exponential demands. The cost is the stock left over, and on average 90% of the demand must be met.
    /// Both are skewed, and the constraint is active at the optimum.
    /// </summary>
    private static void RunConstrained(int first, int runs)
    {
        double[] demands = [10, 20, 40];
        var answers = Enumerable.Range(first, runs).AsParallel().Select(seed =>
        {
            var random = new Random(seed);
            var options = new OptimizerOptions { Seed = seed, Noisy = true, OutputConstraints = 1, Stop = new() { Evaluations = Budget } };
            var result = new Optimizer([Variable.Real("stock", 0, 150).Array(demands.Length)], options).RunConstrained((point, constraints) =>
            {
                var gaps = point.ToArray().Zip(demands).SelectMany(good => Enumerable.Range(0, Days).Select(_ => good.First - Exponential.Sample(random, 1 / good.Second))).ToArray();
                constraints[0] = (gaps.Sum(gap => Math.Max(0, -gap)) / Days) - (0.1 * demands.Sum());
                return gaps.Sum(gap => Math.Max(0, gap)) / Days;
            });
            var shortage = result.Best!.Point.Zip(demands, (stock, demand) => demand * Math.Exp(-stock / demand)).Sum();
            var cost = result.Best.Point.Sum() - demands.Sum() + shortage;
            return (Cost: cost, IsCovered: Covers(result, cost), IsClaimed: result.Best.IsFeasible, IsFeasible: shortage <= 0.1 * demands.Sum());
        }).ToList();

        // Each good then meets 90% of its own demand.
        var least = demands.Sum() * (Math.Log(10) - 0.9);
        Console.WriteLine($"""
            With a noisy constraint, in {runs} runs: {answers.Count(answer => answer.IsClaimed)} answers are called feasible, {answers.Count(answer => answer is { IsClaimed: true, IsFeasible: false })} falsely.
            {answers.Count(answer => answer.IsCovered)} intervals cover the true cost, whose median is {Median(answers.Select(answer => answer.Cost / least - 1)):P1} above the least.
            """);
    }

    private static bool Covers(OptimizerStatus result, double truth) => result.Estimate?.Lower <= truth && truth <= result.Estimate.Upper;

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
