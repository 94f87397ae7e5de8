using System.CommandLine;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class StartupBenchmark : IBenchmark
{
    private const int Repeats = 7;

    public Command CreateCommand()
    {
        var command = new Command("startup", "A tiny run beside starting and stopping a bare silo.");
        command.SetAction((_, _) => MeasureAsync());
        return command;
    }

    private static async Task MeasureAsync()
    {
        using var folder = new TempFolder();
        var problem = folder.Write("tiny.toml", "[variables]\nx = { min = -5, max = 5 }\ny = { min = -5, max = 5 }\n[objective]\nexpression = 'x^2 + y^2'\n[stop]\nevaluations = 100");

        // From its own folder, where it finds no assembly of ours to scan.
        var bareSilo = Path.Combine(AppContext.BaseDirectory.Replace("OrleansPso.Benchmarks", "OrleansPso.BareSilo", StringComparison.Ordinal), "OrleansPso.BareSilo.dll");
        var (bare, tiny) = (new List<TimedProcess>(), new List<TimedProcess>());
        for (var repeat = 0; repeat < Repeats; repeat++)
        {
            bare.Add(await TimedProcess.RunAsync(folder, [Needs.Program("dotnet"), bareSilo]));
            tiny.Add(await TimedProcess.PsoAsync(folder, "run", problem, "--store", $"store{repeat}"));
        }

        var (floor, run) = (TimedProcess.MedianOf(bare), TimedProcess.MedianOf(tiny));
        Console.WriteLine("| process | seconds | against a bare silo | peak MB |");
        Console.WriteLine("|---|--:|--:|--:|");
        Console.WriteLine($"| a bare silo, started and stopped | {floor.Seconds:F2} | | {floor.PeakMegabytes:F0} |");
        Console.WriteLine($"| `pso run`, 100 evaluations, new store | {run.Seconds:F2} | {run.Seconds / floor.Seconds:F2} × | {run.PeakMegabytes:F0} |");
    }
}
