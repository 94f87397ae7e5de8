using System.CommandLine;
using System.Text.Json;
using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>
/// How busy two silos keep their slots with objectives that sleep. A slot is "evaluating" from the start of an evaluation to its end,
/// and "asleep" only for the time that the objective asked for, which leaves out starting its processes.
/// </summary>
internal sealed class SlotsBenchmark : IBenchmark
{
    private const string Worker = """
        import random, sys, time
        for count, _ in enumerate(sys.stdin):
            seconds = random.lognormvariate(0, float(sys.argv[2])) * float(sys.argv[1])
            time.sleep(seconds)
            print('{"slept": %r, "earlier": %d}' % (seconds, count), flush=True)
        """;

    // The log-normal draw is Box and Muller's.
    private const string Script = """
        t=$1
        [ "$2" = 0 ] || t=$(awk -v seed=$$ "BEGIN { srand(seed); rand(); printf \"%.4f\", $1 * exp($2 * sqrt(-2 * log(1 - rand())) * cos(6.283185307 * rand())) }")
        echo "{\"slept\": $t}"
        exec sleep "$t"
        """;

    private static readonly Durations LogNormal = new("log-normal, median 0.3 s, σ 0.75", 0.3, 0.75);
    private static readonly Durations Equal = new("1 s", 1, 0);

    public Command CreateCommand()
    {
        var slots = new Option<int?>("--slots") { Description = "Only the rows with so many slots." };
        var command = new Command("slots", "How busy a cluster keeps its slots, in sync and async mode.") { slots };
        command.SetAction((parsed, _) => MeasureAsync(parsed.GetValue(slots)));
        return command;
    }

    private static async Task MeasureAsync(int? only)
    {
        Console.WriteLine("| objective | slots | particles | durations | mode | evaluating | asleep |");
        Console.WriteLine("|---|--:|--:|---|---|--:|--:|");
        if (only is null or 32)
        {
            Case[] cases = [new(40, LogNormal, "async", 40), new(40, LogNormal, "sync", 9), new(32, Equal, "sync", 14)];
            await MeasureJoiningAsync();
            await MeasureAsync(32, [.. cases, .. cases.Select(worker => worker with { Kind = "command" })]);
        }

        foreach (var slots in ((int[])[8, 64, 512]).Where(slots => slots == (only ?? slots)))
        {
            // Starting 512 interpreters takes as long as the short run.
            Case[] longer = slots == 512 ? [new(640, Equal with { Name = "1 s, for a minute" }, "async", 48, OutlastsStarts: true)] : [];
            await MeasureAsync(slots, [new(slots, Equal, "sync", 10), new(slots * 5 / 4, Equal, "async", 10), .. longer]);
        }
    }

    /// <summary>The default method with no size given. Evaluations before the new silo's first are left out.</summary>
    private static async Task MeasureJoiningAsync()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 1, slots: 4);
        (await cluster.RunAsync("run", WriteProblem(cluster, "worker", LogNormal, "mode = 'async'", evaluations: 2000), "--name", "joined", "--detach")).Expect();
        await Eventually.True(async () => (await cluster.RunAsync("status", "joined", "--json")).Json().GetProperty("evaluations").GetInt32() >= 40);
        var second = await cluster.AddSiloAsync(slots: 28);
        (await cluster.RunAsync("watch", "joined")).Expect();

        var export = (await cluster.ExportAsync("joined")).OrderBy(line => line.GetProperty("started").GetDateTimeOffset());
        PrintRow("worker", 32, "elastic, from 4 slots", LogNormal, "async", [.. export.SkipWhile(line => line.GetProperty("silo").GetString() != second.Name)], 36);
    }

    private static async Task MeasureAsync(int slots, Case[] cases)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots / 2);
        foreach (var (particles, durations, mode, iterations, kind, outlastsStarts) in cases)
        {
            var problem = WriteProblem(cluster, kind, durations, $"method = 'classic'\nmode = '{mode}'\nparticles = {particles}", particles * iterations);
            var export = await cluster.ExportAsync((await cluster.RunAsync("run", problem, "--json")).Expect().Json().GetProperty("run").GetString()!);
            PrintRow(kind, slots, $"{particles}", durations, mode, export, particles);
            if (outlastsStarts)
            {
                var lastStart = export.Where(line => line.GetProperty("outputs").GetProperty("earlier").GetInt32() == 0).Max(line => StartOf(line) + line.GetProperty("seconds").GetDouble());
                PrintRow(kind, slots, $"{particles}", durations with { Name = "the same, once every worker has started" }, mode, export, particles, lastStart);
            }
        }
    }

    private static string WriteProblem(LocalCluster cluster, string kind, Durations durations, string swarm, int evaluations)
    {
        cluster.Folder.Write("sleeper", kind == "worker" ? Worker : Script);
        return cluster.Folder.Write("sleep.toml", $$"""
            [variables]
            x = { min = -5, max = 5, size = 30 }
            [objective]
            {{kind}} = ["{{(kind == "worker" ? PeerProgram.Python : "sh")}}", "sleeper", "{{durations.Median}}", "{{durations.Sigma}}"]
            value = "sum(x)^2 + x[0]^2"
            [swarm]
            {{swarm}}
            [stop]
            evaluations = {{evaluations}}
            """);
    }

    private static void PrintRow(string kind, int slots, string size, Durations durations, string mode, IReadOnlyList<JsonElement> export, int particles, double notBefore = 0)
    {
        var evaluating = SteadyShare(export, line => line.GetProperty("seconds"), slots, particles, notBefore);
        var asleep = SteadyShare(export, line => line.GetProperty("outputs").GetProperty("slept"), slots, particles, notBefore);
        Console.WriteLine($"| {kind} | {slots} | {size} | {durations.Name} | {mode} | {100 * evaluating:F1}% | {100 * asleep:F1}% |");
    }

    /// <summary>From the start of the third swarm's worth of evaluations to the start of the last.</summary>
    private static double SteadyShare(IReadOnlyList<JsonElement> export, Func<JsonElement, JsonElement> length, int slots, int particles, double notBefore)
    {
        var spans = export
            .Select(line => (Start: StartOf(line), Length: length(line).GetDouble()))
            .OrderBy(span => span.Start)
            .ToList();
        var (from, to) = (Math.Max(spans[2 * particles].Start, notBefore), spans[^particles].Start);
        return spans.Sum(span => Math.Max(0, Math.Min(to, span.Start + span.Length) - Math.Max(from, span.Start))) / (slots * (to - from));
    }

    private static double StartOf(JsonElement line) => (line.GetProperty("started").GetDateTimeOffset() - DateTimeOffset.UnixEpoch).TotalSeconds;

    private sealed record Durations(string Name, double Median, double Sigma);

    private sealed record Case(int Particles, Durations Durations, string Mode, int Iterations, string Kind = "worker", bool OutlastsStarts = false);
}
