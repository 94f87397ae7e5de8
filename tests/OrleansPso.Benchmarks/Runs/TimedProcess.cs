using System.Diagnostics;
using System.Globalization;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>A whole process, from its start to its exit.</summary>
internal sealed record TimedProcess(double Seconds, double PeakMegabytes)
{
    public static Task<TimedProcess> PsoAsync(TempFolder folder, params string[] arguments) => RunAsync(folder, [.. Pso.Command, .. arguments]);

    /// <summary>GNU time reports the peak memory, which .NET can't read once a process has exited.</summary>
    public static async Task<TimedProcess> RunAsync(TempFolder folder, string[] command)
    {
        var usage = folder.PathOf("usage.txt");
        var start = new ProcessStartInfo("time", ["--format=%M", $"--output={usage}", .. command])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment.Remove("PSO_CLUSTER");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        await process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, double.Parse(await File.ReadAllTextAsync(usage), CultureInfo.InvariantCulture) * 1024 / 1e6)
            : throw new InvalidOperationException($"{string.Join(' ', command)} exited with {process.ExitCode}: {await errors}");
    }

    public static TimedProcess MedianOf(IReadOnlyList<TimedProcess> runs) =>
        new(runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2), runs.Max(run => run.PeakMegabytes));
}
