using System.CommandLine;
using System.Text.Json;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>
/// How busy two silos keep their slots with commands that sleep. Only the sleep counts as busy: starting the process,
/// committing the result and fetching the next point all count as idle.
/// </summary>
internal sealed class SlotsBenchmark : IBenchmark
{
    private const string LogNormal = "log-normal, median 0.3 s, σ 0.75";
    private const string Equal = "1 s";

    // Each prints how long it slept. The log-normal draw is Box and Muller's.
    private static readonly Dictionary<string, string> Scripts = new()
    {
        [LogNormal] = """
            t=$(awk -v seed=$$ 'BEGIN { srand(seed); rand(); printf "%.4f", 0.3 * exp(0.75 * sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand())) }')
            echo "{\"slept\": $t}"
            exec sleep "$t"
            """,
        [Equal] = """
            echo '{"slept": 1}'
            exec sleep 1
            """,
    };

    public Command CreateCommand()
    {
        var command = new Command("slots", "How busy a cluster keeps its slots, in sync and async mode.");
        command.SetAction((_, _) => MeasureAsync());
        return command;
    }

    private static async Task MeasureAsync()
    {
        Console.WriteLine("| slots | particles | durations | mode | busy |");
        Console.WriteLine("|--:|--:|---|---|--:|");
        await MeasureAsync(32, (40, LogNormal, "async", 60), (40, LogNormal, "sync", 16), (32, Equal, "sync", 20));
        foreach (var slots in (int[])[8, 64, 512])
        {
            await MeasureAsync(slots, (slots, Equal, "sync", 14), (slots * 5 / 4, Equal, "async", 14));
        }
    }

    private static async Task MeasureAsync(int slots, params (int Particles, string Durations, string Mode, int Iterations)[] cases)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots / 2);
        foreach (var (particles, durations, mode, iterations) in cases)
        {
            cluster.Folder.Write("sleep.sh", Scripts[durations]);
            var problem = cluster.Folder.Write("sleep.toml", $$"""
                [variables]
                x = { min = -5, max = 5, size = 30 }
                [objective]
                command = ["sh", "sleep.sh"]
                value = "sum(x)^2 + x[0]^2"
                [swarm]
                method = "classic"
                mode = "{{mode}}"
                particles = {{particles}}
                [stop]
                evaluations = {{particles * iterations}}
                """);
            var run = (await cluster.RunAsync("run", problem, "--json")).Expect().Json().GetProperty("run").GetString()!;
            Console.WriteLine($"| {slots} | {particles} | {durations} | {mode} | {SteadyShare(await cluster.ExportAsync(run), slots, particles):P1} |");
        }
    }

    /// <summary>From the start of the third swarm's worth of evaluations to the start of the last.</summary>
    private static double SteadyShare(IReadOnlyList<JsonElement> export, int slots, int particles)
    {
        var sleeps = export
            .Select(line => (Start: (line.GetProperty("started").GetDateTimeOffset() - DateTimeOffset.UnixEpoch).TotalSeconds, Length: line.GetProperty("outputs").GetProperty("slept").GetDouble()))
            .OrderBy(sleep => sleep.Start)
            .ToList();
        var (from, to) = (sleeps[2 * particles].Start, sleeps[^particles].Start);
        return sleeps.Sum(sleep => Math.Max(0, Math.Min(to, sleep.Start + sleep.Length) - Math.Max(from, sleep.Start))) / (slots * (to - from));
    }
}
