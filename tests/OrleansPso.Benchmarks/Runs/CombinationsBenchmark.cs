using System.CommandLine;
using OrleansPso.Server.Tests;

namespace OrleansPso.Benchmarks;

internal sealed class CombinationsBenchmark : IBenchmark
{
    public Command CreateCommand()
    {
        var first = new Option<int>("--first-seed");
        var count = new Option<int>("--count") { DefaultValueFactory = _ => 1000 };
        var shows = new Option<bool>("--show") { Description = "Print each draw's problem file, and what happens to its run." };
        var command = new Command("combinations", "Runs whole problems that seeds draw, and prints the promises that were broken.") { first, count, shows };
        command.SetAction(parsed => Run(parsed.GetValue(first), parsed.GetValue(count), parsed.GetValue(shows)));
        return command;
    }

    private static int Run(int first, int count, bool shows)
    {
        using var scratch = new ScratchStore();
        var tally = new SortedDictionary<string, int>(StringComparer.Ordinal);
        var brokenDraws = 0;
        foreach (var seed in Enumerable.Range(first, count))
        {
            if (shows)
            {
                Show(new(seed));
            }

            var check = DrawCheck.Run(scratch.Store, seed);
            check.Broken.ForEach(promise => Console.WriteLine($"seed {seed}: {promise}"));
            brokenDraws += Math.Min(check.Broken.Count, 1);
            foreach (var line in TallyOf(check))
            {
                tally[line] = tally.GetValueOrDefault(line) + 1;
            }
        }

        foreach (var (line, times) in tally)
        {
            Console.WriteLine($"{times,7:N0}  {line}");
        }

        Console.WriteLine($"{brokenDraws:N0} of {count:N0} draws broke a promise. Each took {Environment.CpuUsage.TotalTime.TotalSeconds / count:F3} s of processor time.");
        return brokenDraws == 0 ? 0 : 1;
    }

    private static IEnumerable<string> TallyOf(DrawCheck check) =>
    [
        .. check.Broken.Select(promise => $"broken: {promise.Split(':')[0]}").Distinct(),
        .. check.Occurred.Select(feature => $"feature: {feature.Name}"),
        .. check.Remarks.Select(remark => $"run: {remark}"),
        check.Refusal is { } refusal ? $"refused: {refusal.Name}" : "not refused",
    ];

    private static void Show(ProblemDraw draw)
    {
        Console.WriteLine($"# {draw.Slots} slots; {string.Join(", ", draw.Features.Select(feature => feature.Name))}");
        draw.Interruptions.ForEach(interruption => Console.WriteLine($"# {interruption}"));
        draw.Resumes.ForEach(resume => Console.WriteLine($"# {resume}"));
        Console.WriteLine(draw.Toml);
    }
}
