using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using OrleansPso.Core.TestFunctions.Bbob;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>The hypervolume that fronts reach, worked out exactly and apart from the product's own estimate.</summary>
internal sealed class FrontBenchmark : IBenchmark
{
    private const int Dimensions = 5;

    private static readonly int[] Budgets = [100, 300, 1000];

    public Command CreateCommand()
    {
        var first = new Option<int>("--first") { Description = "The first seed.", DefaultValueFactory = _ => 1 };
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 5 };
        var command = new Command("fronts", "Hypervolumes on COCO's bi-objective problems and on a three-goal sphere, and the cost of keeping a large front.") { first, seeds };
        command.SetAction(parsed =>
        {
            RunBiobjective(parsed.GetValue(first), parsed.GetValue(seeds));
            RunSphere(parsed.GetValue(first), parsed.GetValue(seeds));
            RunLarge();
        });
        return command;
    }

    private static void RunBiobjective(int first, int seeds)
    {
        var rows = File.ReadLines(Repository.PathOf("tests/OrleansPso.Benchmarks/Bbob/bbob-biobj-d5.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))).ToList();
        var shares = rows.SelectMany(row => Enumerable.Range(first, seeds).Select(seed => (row, seed))).AsParallel().AsOrdered().Select(run =>
        {
            var (one, other) = (BbobSuite.Create((int)run.row[0], (int)run.row[1], Dimensions), BbobSuite.Create((int)run.row[2], (int)run.row[3], Dimensions));
            var results = Solve([Variable.Real("x", -5, 5).Array(Dimensions)], 2, run.seed, point => [one.Evaluate(point), other.Evaluate(point)])
                .ConvertAll(goals => goals.Select((value, g) => (value - run.row[4 + g]) / (run.row[6 + g] - run.row[4 + g])).ToArray());
            return Array.ConvertAll(Budgets, budget => Hypervolume(results.Take(budget), 2) / run.row[8]);
        }).ToList();
        Console.WriteLine($"| share of the reference hypervolume | {string.Join(" | ", Budgets)} |");
        Console.WriteLine($"| guided | {Row(shares)} |");
        Console.WriteLine($"| NSGA-II | {Row(rows.Select(row => row[9..]))} |");
    }

    /// <summary>DTLZ2 in seven variables, with its optimum moved off the middle. The front is an eighth of the unit sphere.</summary>
    private static void RunSphere(int first, int seeds)
    {
        var shares = Enumerable.Range(first, seeds).AsParallel().Select(seed =>
        {
            var results = Solve([Variable.Real("x", 0, 1).Array(7)], 3, seed, x =>
            {
                var (radius, up, around) = (1 + x.Skip(2).Sum(each => (each - 0.3) * (each - 0.3)), x[0] * Math.PI / 2, x[1] * Math.PI / 2);
                return [radius * Math.Cos(up) * Math.Cos(around), radius * Math.Cos(up) * Math.Sin(around), radius * Math.Sin(up)];
            });
            return Array.ConvertAll(Budgets, budget => Hypervolume(results.Take(budget), 3) / (1 - (Math.PI / 6)));
        });
        Console.WriteLine($"| guided, three goals on a sphere | {Row(shares.ToList())} |");
    }

    /// <summary>The worst case for a front: the goals sum to a constant, so no result dominates another.</summary>
    private static void RunLarge()
    {
        const int Part = 10_000;
        foreach (var count in (int[])[2, 3])
        {
            var options = new OptimizerOptions { Seed = 1, Goals = [.. Enumerable.Repeat(Goal.Minimize, count)], Stop = new() { Evaluations = 10 * Part } };
            var (optimizer, clock, times, done) = (new Optimizer([Variable.Real("x", 0, 1).Array(count)], options), Stopwatch.StartNew(), new List<double>(), 0);
            optimizer.RunGoals((point, goals, _) =>
            {
                var sum = point.ToArray().Sum();
                point.ToArray().Select(x => (x + 1) / (sum + count)).ToArray().CopyTo(goals);
                times.AddRange(++done % Part == 0 ? [clock.Elapsed.TotalSeconds] : []);
            });
            Console.WriteLine(
                $"{count} goals, a front of {optimizer.GetFront().Count:N0}: the last {Part:N0} evaluations take {(times[9] - times[8]) / (times[1] - times[0]):F2} times as long"
                + $" as the second, at {1000 * (times[9] - times[8]) / Part:F2} ms each.");
        }
    }

    private static List<double[]> Solve(Variable[] variables, int goals, int seed, Func<double[], double[]> objective)
    {
        var options = new OptimizerOptions { Seed = seed, Goals = [.. Enumerable.Repeat(Goal.Minimize, goals)], Stop = new() { Evaluations = Budgets[^1] }, KeepHistory = true };
        var optimizer = new Optimizer(variables, options);
        optimizer.RunGoals((point, values, _) => objective(point.ToArray()).CopyTo(values));
        return [.. optimizer.GetHistory().Select(sample => sample.Goals)];
    }

    /// <summary>Up to 1 in each of the first so many goals, slice by slice.</summary>
    internal static double Hypervolume(IEnumerable<double[]> results, int goals)
    {
        var sorted = results.Where(result => result.All(value => value < 1)).OrderBy(result => result[goals - 1]).ToList();
        var (volume, least) = (0.0, 1.0);
        for (var i = 0; i < sorted.Count; i++)
        {
            least = Math.Min(least, sorted[i][0]);
            volume += ((i + 1 < sorted.Count ? sorted[i + 1][goals - 1] : 1) - sorted[i][goals - 1]) * (goals == 2 ? 1 - least : Hypervolume(sorted.Take(i + 1), goals - 1));
        }

        return volume;
    }

    private static string Row(IEnumerable<double[]> shares) => string.Join(" | ", Budgets.Select((_, b) => $"{shares.Average(share => share[b]):F3}"));
}
