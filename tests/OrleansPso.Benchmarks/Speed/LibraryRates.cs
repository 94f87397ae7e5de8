using System.Globalization;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>
/// The library beside pagmo and PySwarms: classic PSO on the sphere, on one thread, with the same plain loop as the objective in C# and C++.
/// Each rate is the median of whole runs, set-up included, in the processor time of the whole process.
/// </summary>
internal static class LibraryRates
{
    private const int Dimensions = 30;
    private const int Particles = 40;
    private const int Iterations = 2500;
    private const int Runs = 15;
    private const int RunsInTurn = 3;

    // The JIT compiler optimizes in the background, once code has been in use for a while.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(4);

    private static readonly string[] PeerArguments = [$"{Dimensions}", $"{Particles}", $"{Iterations}", $"{Runs}"];

    private static TimeSpan ProcessorTime => Environment.CpuUsage.TotalTime;

    public static IReadOnlyList<Rate> Measure()
    {
        using var folder = new TempFolder();
        var driver = BuildPagmo(folder);
        for (var start = ProcessorTime; ProcessorTime - start < WarmUp;)
        {
            _ = RunLibrary(cache: false, seed: 0) + RunLibrary(cache: true, seed: 0);
        }

        // They take turns, since a shared machine changes its speed from second to second.
        var rounds = Enumerable.Range(1, Runs).Select(seed => (
            Pagmo: driver is null ? null : MedianOf(PeerProgram.Run(folder, driver, [.. PeerArguments[..^1], $"{RunsInTurn}"])), Off: TakeTurn(cache: false, seed), On: TakeTurn(cache: true, seed))).ToList();
        var pagmo = new Rate("pagmo", driver is null ? null : Median(rounds.Select(round => round.Pagmo!.Value)));
        var pySwarms = new Rate("PySwarms", MedianOf(PeerProgram.Run(folder, PeerProgram.Python, [PeerProgram.PathOf("pyswarms_rate.py"), .. PeerArguments])));
        return [new("library, cache off", Median(rounds.Select(round => round.Off)), pagmo), new("library, cache on", Median(rounds.Select(round => round.On)), pagmo), pagmo, pySwarms];
    }

    private static double TakeTurn(bool cache, int round) => Median(Enumerable.Range(round * RunsInTurn, RunsInTurn).Select(seed => RunLibrary(cache, seed)));

    private static double RunLibrary(bool cache, int seed)
    {
        var start = ProcessorTime;
        var options = new OptimizerOptions
        {
            Seed = seed,
            Cache = cache,
            Swarm = new() { Method = Method.Classic, Particles = Particles },
            Stop = new() { Iterations = Iterations },
        };
        var result = new Optimizer([Variable.Real("x", -5, 5).Array(Dimensions)], options).Run(Sphere);
        return result.Evaluations / (ProcessorTime - start).TotalSeconds;
    }

    private static double Sphere(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        foreach (var value in point)
        {
            sum += value * value;
        }

        return sum;
    }

    private static string? BuildPagmo(TempFolder folder)
    {
        var driver = folder.PathOf("pagmo_rate");
        var built = PeerProgram.Run(folder, "c++", "-O3", "-march=native", "-std=c++17", PeerProgram.PathOf("pagmo_rate.cpp"), "-o", driver, "-lpagmo", "-lboost_serialization");
        return built is null ? null : driver;
    }

    private static double? MedianOf(string? lines) =>
        lines is null ? null : Median(lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => double.Parse(line, CultureInfo.InvariantCulture)));

    private static double Median(IEnumerable<double> rates) => MathNet.Numerics.Statistics.Statistics.Median(rates);
}
