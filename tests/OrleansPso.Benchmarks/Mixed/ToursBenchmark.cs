using System.CommandLine;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class ToursBenchmark : IBenchmark
{
    public Command CreateCommand() => Trials.CreateCommand("tours", "Travelling salesman problems from TSPLIB. The swarm sees only tour lengths.", Run);

    private static void Run(Trials trials)
    {
        Console.WriteLine($"| problem | {Trials.GapColumns}");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var (name, budget, optimum) in new[] { ("burma14", 20_000, 3323), ("berlin52", 200_000, 7542) })
        {
            var path = Path.Combine(Repository.ReferenceData, "tsplib", name + ".tsp");
            if (File.Exists(path))
            {
                Console.WriteLine($"| {name} | {trials.GapCells(Tsplib.Read(path), budget, optimum)}");
            }
            else
            {
                Console.Error.WriteLine($"Skipped {name}: there is no {path}. Set PSO_REFERENCE to a folder with TSPLIB's files in tsplib/.");
            }
        }
    }
}
