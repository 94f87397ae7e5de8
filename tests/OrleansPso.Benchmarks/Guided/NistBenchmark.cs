using System.CommandLine;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class NistBenchmark : IBenchmark
{
    private const int Budget = 3000;
    private const double Tolerance = 1e-4;

    public Command CreateCommand()
    {
        var boxes = new Option<int>("--boxes") { Description = "How many boxes to draw for each set.", DefaultValueFactory = _ => 21 };
        var command = new Command("nist", "Evaluations to reach the certified residuals of NIST's nonlinear regressions, with and without the residuals.") { boxes };
        command.SetAction(parsed => Run(Math.Max(3, parsed.GetValue(boxes))));
        return command;
    }

    private static void Run(int boxes)
    {
        Console.WriteLine("| data set | parameters | `residuals`, median of the first 3 boxes | of all | missed | `value` alone, first 3 |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        var medians = new List<int[]>();
        foreach (var name in NistProblem.Curves.Keys)
        {
            var path = Path.Combine(Repository.ReferenceData, "nist", $"{name}.dat");
            if (!File.Exists(path))
            {
                Console.Error.WriteLine($"Skipped {name}: there is no {path}. PSO_REFERENCE names the folder that holds nist/.");
                continue;
            }

            var problem = NistProblem.Read(path);
            var counts = Counts(problem, boxes, withResiduals: true);
            medians.Add([Median(counts[..3]), Median(counts), Median(Counts(problem, 3, withResiduals: false))]);
            Console.WriteLine($"| {name} | {problem.Certified.Length} | {medians[^1][0]:N0} | {medians[^1][1]:N0} | {counts.Count(count => count > Budget)} of {boxes} | {medians[^1][2]:N0} |");
        }

        Console.WriteLine(medians.Count == 0 ? "" : $"| geometric mean | | {Mean(0):F0} | {Mean(1):F0} | | {Mean(2):F0} |");

        double Mean(int column) => Math.Exp(medians.Average(row => Math.Log(row[column])));
    }

    private static int Median(int[] counts) => counts.Order().ElementAt(counts.Length / 2);

    /// <summary>For each box, with its number as the seed. A miss counts as one more than the budget.</summary>
    private static int[] Counts(NistProblem problem, int boxes, bool withResiduals) => [.. Enumerable.Range(1, boxes).AsParallel().AsOrdered().Select(seed =>
    {
        var options = new OptimizerOptions { Seed = seed, Residuals = withResiduals ? problem.Observations.Length : 0, Stop = new() { Evaluations = Budget } };
        var (optimizer, count) = (new Optimizer(problem.Box(new Random((1000 * seed) + problem.Observations.Length)), options), 0);
        while (optimizer.Ask() is { } trial)
        {
            var residuals = problem.Residuals(trial.Point);
            var value = residuals.Sum(residual => residual * residual);
            count++;
            if (value <= problem.CertifiedResidual * (1 + Tolerance))
            {
                return count;
            }

            if (withResiduals)
            {
                optimizer.TellResiduals(trial, residuals);
            }
            else
            {
                optimizer.Tell(trial, value);
            }
        }

        return Budget + 1;
    })];
}
