using System.CommandLine;

namespace OrleansPso.Benchmarks;

internal sealed class ConstrainedBenchmark : IBenchmark
{
    private const long Budget = 20_000;

    public Command CreateCommand() =>
        Trials.CreateCommand("constrained", "The pressure vessel and the welded beam, with constraints over variables and over outputs.", Run);

    private static void Run(Trials trials)
    {
        Console.WriteLine($"| problem | constraints over | {Trials.GapColumns}");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|");
        foreach (var (problem, optimum) in new[] { (EngineeringProblems.PressureVessel, 6059.714), (EngineeringProblems.WeldedBeam, 1.724852) })
        {
            Console.WriteLine($"| {problem.Name} | variables | {trials.GapCells(problem, Budget, optimum)}");
            Console.WriteLine($"| {problem.Name} | outputs | {trials.GapCells(problem with { LimitsAreOutputs = true }, Budget, optimum)}");
        }
    }
}
