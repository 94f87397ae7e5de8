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

    // The JIT compiler optimizes in the background, once code has been in use for a while.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    private static readonly string[] PeerArguments = [$"{Dimensions}", $"{Particles}", $"{Iterations}", $"{Runs}"];

    private static TimeSpan ProcessorTime => Environment.CpuUsage.TotalTime;

    public static IReadOnlyList<Rate> Measure()
    {
        using var folder = new TempFolder();
        var pagmo = new Rate("pagmo", MedianOf(RunPagmo(folder)));
        var pySwarms = new Rate("PySwarms", MedianOf(PeerProgram.Run(folder, PeerProgram.Python, [PeerProgram.PathOf("pyswarms_rate.py"), .. PeerArguments])));
        return [new("library, cache off", MeasureLibrary(cache: false), pagmo), new("library, cache on", MeasureLibrary(cache: true), pagmo), pagmo, pySwarms];
    }

    private static double MeasureLibrary(bool cache)
    {
        for (var start = ProcessorTime; ProcessorTime - start < WarmUp;)
        {
            RunLibrary(cache, seed: 0);
        }

        return Median(Enumerable.Range(1, Runs).Select(seed => RunLibrary(cache, seed)));
    }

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

    private static string? RunPagmo(TempFolder folder)
    {
        var driver = folder.PathOf("pagmo_rate");
        var built = PeerProgram.Run(folder, "c++", "-O3", "-march=native", "-std=c++17", PeerProgram.PathOf("pagmo_rate.cpp"), "-o", driver, "-lpagmo", "-lboost_serialization");
        return built is null ? null : PeerProgram.Run(folder, driver, PeerArguments);
    }

    private static double? MedianOf(string? lines) =>
        lines is null ? null : Median(lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => double.Parse(line, CultureInfo.InvariantCulture)));

    private static double Median(IEnumerable<double> rates) => rates.Order().ElementAt(Runs / 2);
}
