using System.CommandLine;
using MathNet.Numerics.Distributions;

namespace OrleansPso.Benchmarks;

/// <summary>How good a front found under noise truly is, and how far its reported goals are from the true ones.</summary>
internal sealed class NoisyFrontBenchmark : IBenchmark
{
    private const int Dimensions = 4;
    private const double Noise = 0.05;

    // Each goal runs from 0 to 1 along a front, and the hypervolume reaches a tenth beyond.
    private const double Reference = 1.1;

    private static readonly int[] Budgets = [30, 100, 300];

    private static readonly Case[] Cases =
    [
        new("two bowls", p => [Bowl(p, 0.25), Bowl(p, 0.75)], Constraint: null, along => [along * along, (1 - along) * (1 - along)]),
        new("bounded by a constraint", p => [p[0], p[1]], p => 1 - p[0] - p[1], along => [along, 1 - along]),
    ];

    public Command CreateCommand()
    {
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 20 };
        var command = new Command("noisy-fronts", "Two noisy goals: the true hypervolume of the front, and how far its claims hold.") { seeds };
        command.SetAction(parsed =>
        {
            Console.WriteLine("| problem | evaluations | `noisy` | designs | true hypervolume | claimed | truly infeasible | intervals that cover |");
            foreach (var problem in Cases)
            {
                foreach (var budget in Budgets)
                {
                    Report(problem, budget, isNoisy: true, parsed.GetValue(seeds));
                    Report(problem, budget, isNoisy: false, parsed.GetValue(seeds));
                }
            }
        });
        return command;
    }

    /// <summary>1 at the other bowl's centre.</summary>
    private static double Bowl(double[] point, double centre) => point.Sum(x => (x - centre) * (x - centre));

    private static void Report(Case problem, int budget, bool isNoisy, int seeds)
    {
        var fronts = Enumerable.Range(1, seeds).AsParallel().Select(seed => Solve(problem, budget, isNoisy, seed)).ToList();
        var members = fronts.SelectMany(front => front).ToList();
        var possible = Hypervolume(Enumerable.Range(0, 1001).Select(step => problem.OnFront(step / 1000.0)));
        var truth = fronts.Average(front => Hypervolume(front.Where(problem.IsFeasible).Select(member => problem.Goals(member.Point)))) / possible;
        var claimed = fronts.Average(front => Hypervolume(front.Select(member => member.Goals))) / possible;
        var infeasible = members.Count(member => !problem.IsFeasible(member)) / Math.Max(1.0, members.Count);
        var covered = members.SelectMany(member => member.Estimates.Zip(problem.Goals(member.Point), (each, goal) => each.Lower <= goal && goal <= each.Upper)).ToList();
        var coverage = covered.Count == 0 ? "" : $"{covered.Average(holds => holds ? 1.0 : 0):P0}";
        Console.WriteLine($"| {problem.Name} | {budget} | {isNoisy} | {fronts.Average(front => front.Count):F1} | {truth:F2} | {claimed:F2} | {infeasible:P0} | {coverage} |");
    }

    private static IReadOnlyList<Sample> Solve(Case problem, int budget, bool isNoisy, int seed)
    {
        var random = new Random(seed);
        var optimizer = new Optimizer([Variable.Real("x", 0, 1).Array(Dimensions)], new()
        {
            Seed = seed,
            Noisy = isNoisy,
            Goals = [Goal.Minimize, Goal.Minimize],
            OutputConstraints = problem.Constraint is null ? 0 : 1,
            Stop = new() { Evaluations = budget },
        });
        optimizer.Run(trial => new TrialResult
        {
            Goals = Array.ConvertAll(problem.Goals(trial.Point), Draw),
            Constraints = problem.Constraint is null ? null : [Draw(problem.Constraint(trial.Point))],
        });
        return optimizer.GetFront();

        double Draw(double mean) => Normal.Sample(random, mean, Noise);
    }

    private static double Hypervolume(IEnumerable<double[]> goals) => FrontBenchmark.Hypervolume(goals.Select(each => Array.ConvertAll(each, goal => goal / Reference)), 2);

    /// <summary>The true goals and constraint at a point, and the true front from one end to the other.</summary>
    private sealed record Case(string Name, Func<double[], double[]> Goals, Func<double[], double>? Constraint, Func<double, double[]> OnFront)
    {
        public bool IsFeasible(Sample member) => Constraint?.Invoke(member.Point) is not > 0;
    }
}
