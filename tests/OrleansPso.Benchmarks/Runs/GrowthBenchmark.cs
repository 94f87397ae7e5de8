using System.CommandLine;
using System.Diagnostics;
using OrleansPso.Client;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

internal sealed class GrowthBenchmark : IBenchmark
{
    public Command CreateCommand()
    {
        var command = new Command("growth", "Time and memory at a usual size and at ten times it, start-up included.");
        command.SetAction((_, _) => MeasureAsync());
        return command;
    }

    private static async Task MeasureAsync()
    {
        Console.WriteLine("| case | seconds | µs per evaluation | peak MB |");
        Console.WriteLine("|---|--:|--:|--:|");
        foreach (var particles in (int[])[1_000, 10_000])
        {
            using var folder = new TempFolder();
            Print($"{particles:N0} particles", await TimedProcess.PsoAsync(folder, "run", SphereProblem.Write(folder, 300_000, particles: particles)), 300_000);
        }

        foreach (var dimensions in (int[])[100, 1_000])
        {
            using var folder = new TempFolder();
            Print($"{dimensions:N0} dimensions", await TimedProcess.PsoAsync(folder, "run", SphereProblem.Write(folder, 100_000, dimensions)), 100_000);
        }

        foreach (var evaluations in (int[])[100_000, 1_000_000])
        {
            using var folder = new TempFolder();
            Print($"{evaluations:N0} evaluations", await TimedProcess.PsoAsync(folder, "run", SphereProblem.Write(folder, evaluations), "--name", "long"), evaluations);
            Print("… exported as CSV", await TimedProcess.PsoAsync(folder, "export", "long", "--format", "csv"), evaluations);
            Print("… resumed for 40 more", await TimedProcess.PsoAsync(folder, "resume", "long", "--evaluations", $"{evaluations + 40}"), null);
        }

        foreach (var runs in (int[])[10, 100])
        {
            await MeasureConcurrentAsync(runs, evaluationsEach: 400_000 / runs);
        }
    }

    private static async Task MeasureConcurrentAsync(int runs, int evaluationsEach)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 1, slots: 2);
        await using var client = await PsoClient.ConnectAsync(cluster.Url);
        var problem = SphereProblem.Write(cluster.Folder, evaluationsEach);
        var clock = Stopwatch.StartNew();
        var results = await Task.WhenAll(Enumerable.Range(0, runs).Select(async run =>
            await client.WatchAsync((await client.SubmitAsync(problem, new RunOptions { Name = $"run{run}" })).Name).LastAsync()));
        using var silo = Process.GetProcessById(cluster.Silos[0].Process.Id);
        Print($"{runs} runs at once, one silo on PostgreSQL", new(clock.Elapsed.TotalSeconds, silo.PeakWorkingSet64 / 1e6), results.Sum(result => result.Evaluations));
    }

    private static void Print(string what, TimedProcess process, long? evaluations) =>
        Console.WriteLine($"| {what} | {process.Seconds:F1} | {process.Seconds * 1e6 / evaluations:F1} | {process.PeakMegabytes:F0} |");
}
