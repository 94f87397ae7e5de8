using System.CommandLine;

namespace OrleansPso.Benchmarks;

/// <summary>Scores each run as BBOB does, on the least error of any point so far.</summary>
internal sealed class CecBenchmark : IBenchmark
{
    private static readonly int[] Budgets = [200, 1000];

    public Command CreateCommand()
    {
        var seeds = new Option<int>("--seeds") { Description = "How many seeds to run, from 1.", DefaultValueFactory = _ => 5 };
        var command = new Command("cec", "Constraints over outputs: problems of CEC 2006, beside SciPy's COBYLA and SLSQP.") { seeds };
        command.SetAction(parsed => Run(parsed.GetValue(seeds)));
        return command;
    }

    private static void Run(int seeds)
    {
        (string Name, Func<ConstrainedProblem, int, IEnumerable<double>> Errors)[] solvers =
        [
            ("default", (problem, seed) => Errors(problem, seed, onlyFeasible: false)),
            ("default, feasible points only", (problem, seed) => Errors(problem, seed, onlyFeasible: true)),
            ("COBYLA", (problem, seed) => ScipyPeer.Errors("COBYLA", problem, seed)),
            ("SLSQP", (problem, seed) => ScipyPeer.Errors("SLSQP", problem, seed)),
        ];
        Console.WriteLine($"| | evaluations | all | {string.Join(" | ", Cec2006.All.Select(problem => problem.Name))} |");
        Console.WriteLine($"|---|--:|--:|{string.Concat(Cec2006.All.Select(_ => "--:|"))}");
        foreach (var (name, errors) in solvers)
        {
            var runs = Cec2006.All.AsParallel().AsOrdered()
                .Select(problem => Enumerable.Range(1, seeds).Select(seed => errors(problem, seed).Take(Budgets[^1]).ToArray()).ToArray()).ToArray();
            foreach (var budget in Budgets)
            {
                var scores = Array.ConvertAll(runs, each => each.Average(run => BbobScores.ShareReached(run.Take(budget).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min())));
                Console.WriteLine($"| {name} | {budget:N0} | {scores.Average():F3} | {string.Join(" | ", scores.Select(score => $"{score:F2}"))} |");
            }
        }
    }

    private static IEnumerable<double> Errors(ConstrainedProblem problem, int seed, bool onlyFeasible)
    {
        var optimizer = new Optimizer(
            [Variable.ArrayOf("x", problem.Lower.Zip(problem.Upper, (lower, upper) => Variable.Real("x", lower, upper)))],
            new() { Seed = seed, OutputConstraints = problem.Constraints(problem.Upper).Length, Stop = new() { Evaluations = Budgets[^1] } });
        while (optimizer.Ask() is { } trial)
        {
            var excesses = problem.Constraints(trial.Point);
            yield return onlyFeasible && excesses.Max() > 0 ? double.NaN : problem.ErrorAt(trial.Point);
            optimizer.Tell(trial, problem.Objective(trial.Point), excesses);
        }
    }
}
