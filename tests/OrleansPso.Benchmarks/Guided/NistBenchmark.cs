using System.CommandLine;
using OrleansPso.Core.Methods;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class NistBenchmark : IBenchmark
{
    private const long Budget = 200_000;
    private const double Tolerance = 1e-6;

    public Command CreateCommand()
    {
        var seeds = new Option<int>("--seeds") { Description = "How many seeds to run, from 1.", DefaultValueFactory = _ => 21 };
        var command = new Command("nist", "Evaluations to reach the certified residuals of NIST's nonlinear regressions.") { seeds };
        command.SetAction(parsed => Run(Math.Max(1, parsed.GetValue(seeds))));
        return command;
    }

    private static void Run(int seeds)
    {
        Console.WriteLine("| data set | parameters | `guided`, median | solved | `classic`, median | solved | ratio |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var name in NistProblem.Curves.Keys)
        {
            var path = Path.Combine(Repository.ReferenceData, "nist", $"{name}.dat");
            if (!File.Exists(path))
            {
                Console.Error.WriteLine($"Skipped {name}: there is no {path}. PSO_REFERENCE names the folder that holds nist/.");
                continue;
            }

            var problem = NistProblem.Read(path);
            var (guided, classic) = (Counts(problem, Method.Guided, seeds), Counts(problem, Method.Classic, seeds));
            Console.WriteLine($"| {name} | {problem.Certified.Length} | {Cells(guided)} | {Cells(classic)} | {Ratio(guided[seeds / 2], classic[seeds / 2])} |");
        }
    }

    /// <summary>Ascending, and infinite for a run that never got there.</summary>
    private static double[] Counts(NistProblem problem, Method method, int seeds)
    {
        return [.. Enumerable.Range(1, seeds).AsParallel().Select(Count).AsSequential().Order()];

        bool IsSolved(double residual) => residual <= problem.CertifiedResidual * (1 + Tolerance);

        double Count(int seed)
        {
            var setup = MethodCatalog.CreateSetup(problem.Space, new SwarmOptions { Method = method }, new StopOptions { Evaluations = Budget }, Goal.Minimize, seed);
            var run = new SteppedRun(setup, problem.Residual);
            run.Continue(Budget, IsSolved);
            return IsSolved(run.Best) ? run.Coordinator.Evaluations : double.PositiveInfinity;
        }
    }

    private static string Cells(double[] counts) =>
        $"{(counts[counts.Length / 2] is <= Budget and var median ? $"{median:N0}" : $"over {Budget:N0}")} | {counts.Count(double.IsFinite)} of {counts.Length}";

    private static string Ratio(double guided, double classic) =>
        !double.IsFinite(guided) ? "none" : double.IsFinite(classic) ? $"{guided / classic:F2}" : $"under {guided / Budget:F3}";
}
