using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Parsing;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Tests;

/// <summary>Journals that are made up, for cases that a real run gives too slowly or only by chance.</summary>
internal static class Journals
{
    public static readonly DateTimeOffset Start = new(2026, 1, 1, 10, 0, 0, TimeSpan.Zero);

    /// <summary>A value of NaN makes a failure.</summary>
    public static JournalEntry Entry(long sequence, long iteration, int particle, double[] point, double value, double violation = 0) => new(
        sequence,
        sequence,
        sequence,
        new(sequence, iteration, particle),
        point,
        double.IsNaN(value) ? Evaluation.Failure("it failed") : new(TrialState.Ok, value, violation, null, null, null, null),
        "silo",
        Start,
        1);

    public static Problem Parse(string problem) => ProblemLoader.Parse(new("problem.toml", problem, [], []));

    /// <summary>Stores a finished run that minimized.</summary>
    public static async Task StoreAsync(IRunStore store, string name, string problem, IEnumerable<JournalEntry> entries)
    {
        var run = await store.CreateAsync(new RunRecord { Name = name, Method = "classic" }, Parse(problem).Source);
        var progress = RunProgress.Empty;
        foreach (var chunk in entries.Chunk(20_000))
        {
            var best = chunk.Append(progress.Best ?? chunk[0]).MinBy(entry => entry.Evaluation.Value);
            progress = progress with { Events = chunk[^1].Sequence, Evaluations = chunk[^1].Sequence, Iterations = chunk[^1].Iteration, Best = best };
            await store.CommitAsync(run.Id, run.Epoch, new(chunk, progress));
        }

        await store.CommitAsync(run.Id, run.Epoch, new([], progress, Ending: new(RunStatus.Finished, "evaluations", null)));
    }

    public static double[] Unpack(byte[] packed) => System.Runtime.InteropServices.MemoryMarshal.Cast<byte, double>(packed).ToArray();
}
