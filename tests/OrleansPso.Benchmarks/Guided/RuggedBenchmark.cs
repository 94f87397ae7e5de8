using System.CommandLine;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.TestFunctions.Formulas;

namespace OrleansPso.Benchmarks;

/// <summary>What the swarm and its velocity rule are worth where each variable has many dips. The optimum lies anywhere in the box.</summary>
internal sealed class RuggedBenchmark : IBenchmark
{
    // The defaults were tuned on seeds 6 to 13.
    private const int FirstSeed = 21;
    private const int EvaluationsPerDimension = 100;

    private static readonly (string Name, double Bound, double MostShift, Func<double[], double> Formula)[] Functions =
    [
        ("Rastrigin", 5.12, 0.8, x => ClassicFunctions.Rastrigin(x)),
        ("Rastrigin, ten times as wide", 51.2, 0.8, x => ClassicFunctions.Rastrigin(x)),
        ("Ackley", 32, 0.8, x => ClassicFunctions.Ackley(x)),
        ("Griewank", 600, 0.8, x => ClassicFunctions.Griewank(x)),
        ("Schwefel", 500, 0, x => ClassicFunctions.Schwefel(x)),
        ("Weierstrass", 0.5, 0.8, x => x.Sum(Weierstrass)),
    ];

    public Command CreateCommand()
    {
        var dimensions = new Option<int>("--dimensions") { DefaultValueFactory = _ => 10 };
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 20 };
        var command = new Command("rugged", "The score of guided on functions with many dips, without the velocity rule and without the swarm.") { dimensions, seeds };
        command.SetAction(parsed => Run(parsed.GetValue(dimensions), parsed.GetValue(seeds)));
        return command;
    }

    private static void Run(int dimensions, int seeds)
    {
        Console.WriteLine($"| at {EvaluationsPerDimension * dimensions:N0} | all | {string.Join(" | ", Functions.Select(function => function.Name))} |");
        Console.WriteLine($"|---|--:|{string.Concat(Functions.Select(_ => "--:|"))}");
        foreach (var ablation in (Ablation[])[Ablation.None, Ablation.Named("velocity-rule"), Ablation.Named("swarm")])
        {
            var scores = Array.ConvertAll(Functions, function => Enumerable.Range(FirstSeed, seeds).AsParallel().Average(seed =>
            {
                var random = new Random(seed);
                double[] shift = [.. Enumerable.Range(0, dimensions).Select(_ => ((2 * random.NextDouble()) - 1) * function.MostShift * function.Bound)];
                var space = new SearchSpace([Variable.Real("x", -function.Bound, function.Bound).Array(dimensions)]);
                var setup = MethodCatalog.CreateSetup(space, new() { Method = Method.Guided }, new(), ResultShape.Minimum, seed, variant: ablation.Method);
                var run = new SteppedRun(setup, point => function.Formula(Rows.Difference(point, shift)));
                run.Continue(EvaluationsPerDimension * dimensions, best => best <= BbobScores.LastTarget);
                return BbobScores.ShareReached(run.Best);
            }));
            Console.WriteLine($"| {ablation.Title} | {string.Join(" | ", scores.Prepend(scores.Average()).Select(score => $"{score:F2}"))} |");
        }
    }

    private static double Weierstrass(double x) => Enumerable.Range(0, 12).Sum(k => Math.Pow(0.5, k) * (1 - Math.Cos(2 * Math.PI * Math.Pow(3, k) * x)));
}
