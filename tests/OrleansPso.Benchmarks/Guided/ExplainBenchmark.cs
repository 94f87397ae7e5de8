using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>How near explanations come to what is known: the effects of some functions, and NIST's certified standard errors.</summary>
internal sealed class ExplainBenchmark : IBenchmark
{
    private const int Budget = 300;

    // With each variable's total Sobol index, in any unit. A variable past the last has none.
    private static readonly (string Name, int Dimensions, double Bound, double[] Indices, Func<double[], double> Formula)[] Functions =
    [
        ("weighted squares", 6, 5, [64, 16, 4, 1], x => (8 * Square(x[0] - 1)) + (4 * Square(x[1] + 1)) + (2 * Square(x[2] - 1)) + Square(x[3] + 1)),
        ("a slope in 20 variables", 20, 1, [25, 9, 4, 1], x => (5 * x[0]) - (3 * x[1]) + (2 * x[2]) + x[3]),
        ("Ishigami", 4, Math.PI, [0.5576, 0.4424, 0.2437], x => (Math.Sin(x[0]) * (1 + (0.1 * Math.Pow(x[2], 4)))) + (7 * Square(Math.Sin(x[1])))),
        ("a product", 4, 1, [(1 / 9.0) + (1 / 12.0), 1 / 9.0, 1 / 48.0], x => (x[0] * x[1]) + (x[0] / 2) + (x[2] / 4)),
    ];

    public Command CreateCommand()
    {
        var seeds = new Option<int>("--seeds") { DefaultValueFactory = _ => 10 };
        var command = new Command("explain", "Importances against known Sobol indices, and standard errors against NIST's certified ones.") { seeds };
        command.SetAction(parsed =>
        {
            RunImportance(parsed.GetValue(seeds));
            RunErrors(parsed.GetValue(seeds));
        });
        return command;
    }

    private static double Square(double x) => x * x;

    private static void RunImportance(int seeds)
    {
        Console.WriteLine("| function | ranked rightly | largest error of a share | seconds |\n|---|--:|--:|--:|");
        foreach (var (name, dimensions, bound, indices, formula) in Functions)
        {
            var runs = Enumerable.Range(1, seeds).AsParallel().Select(seed =>
            {
                var optimizer = new Optimizer([Variable.Real("x", -bound, bound).Array(dimensions)], new() { Seed = seed, KeepHistory = true, Stop = new() { Evaluations = Budget } });
                optimizer.Run(point => formula(point.ToArray()));
                var (clock, importance) = (Stopwatch.StartNew(), optimizer.Explain().Importance);
                return (
                    IsRight: importance.Keys.Take(indices.Length).SequenceEqual(indices.Select((_, i) => $"x[{i}]")),
                    Error: Enumerable.Range(0, dimensions).Max(i => Math.Abs(importance.GetValueOrDefault($"x[{i}]") - (indices.ElementAtOrDefault(i) / indices.Sum()))),
                    clock.Elapsed.TotalSeconds);
            }).ToList();
            Console.WriteLine($"| {name} | {runs.Count(run => run.IsRight)} of {seeds} | {runs.Max(run => run.Error):F3} | {runs.Average(run => run.TotalSeconds):F1} |");
        }
    }

    private static void RunErrors(int seeds)
    {
        Console.WriteLine("\n| data set | fits that converged | with standard errors | largest deviation | the same, printed with 6 digits |\n|---|--:|--:|--:|--:|");
        foreach (var path in NistProblem.Curves.Keys.Select(name => Path.Combine(Repository.ReferenceData, "nist", $"{name}.dat")))
        {
            if (!File.Exists(path))
            {
                Console.Error.WriteLine($"Skipped {path}, which is absent. PSO_REFERENCE names the folder that holds nist/.");
                continue;
            }

            var problem = NistProblem.Read(path);
            var (exact, rounded) = (Deviations(problem, seeds, "R"), Deviations(problem, seeds, "G6"));
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {exact.Count} of {seeds} | {exact.Count(each => each is not null)} | {exact.Max():P1} "
                + $"| {rounded.Max():P1} in {rounded.Count(each => each is not null)} of {rounded.Count} |");
        }
    }

    /// <summary>For each fit that converged: by what share its worst standard error is off, or null if it gave none.</summary>
    private static List<double?> Deviations(NistProblem problem, int seeds, string format) =>
    [
        .. Enumerable.Range(1, seeds).AsParallel().Select(seed => Fit(problem, seed, format)).OfType<Explanation>()
            .Select(fit => fit.StandardErrors.Values.Zip(problem.CertifiedErrors, (error, certified) => (double?)Math.Abs(((error ?? double.PositiveInfinity) / certified) - 1)).Max()),
    ];

    /// <summary>Null unless it has reached the certified parameters, and not a twin of them with its terms swapped.</summary>
    private static Explanation? Fit(NistProblem problem, int seed, string format)
    {
        var options = new OptimizerOptions { Seed = seed, Residuals = problem.Observations.Length, KeepHistory = true, Stop = new() { Evaluations = Budget } };
        var invariant = CultureInfo.InvariantCulture;
        var optimizer = new Optimizer(problem.Box(new Random((1000 * seed) + problem.Observations.Length)), options);
        var best = optimizer.RunResiduals((point, residuals, _) =>
        {
            var parameters = point.ToArray();
            Array.ConvertAll(problem.Observations, row => double.Parse(problem.Curve(parameters, row[1]).ToString(format, invariant), invariant) - row[0]).CopyTo(residuals);
        }).Best!;
        return best.Point.Select((value, i) => Math.Abs(value - problem.Certified[i]) / problem.CertifiedErrors[i]).Max() < 0.1 ? optimizer.Explain() : null;
    }
}
