using OrleansPso.Core.Trials;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Tests;

internal static class Samples
{
    public static ProblemSource Problem { get; } = new("problem.toml", "[variables]", [], []);

    public static JournalEntry Entry(long sequence, long iteration = 1, int particle = 0, double[]? point = null) => new(
        sequence, Batch: 1, Number: sequence, new(sequence, iteration, particle), point ?? [sequence, 0.5],
        new Evaluation(TrialState.Ok, sequence * 0.1, 0, null, null, null, null),
        "127.0.0.1:11111", new DateTimeOffset(2026, 1, 1, 10, 0, 0, TimeSpan.Zero).AddTicks(sequence), Seconds: 1.25);

    /// <summary>The entries <paramref name="first"/> to <paramref name="last"/>, with a checkpoint after them.</summary>
    public static RunCommit Commit(int first, int last) => new(
        [.. Enumerable.Range(first, last - first + 1).Select(sequence => Entry(sequence, iteration: sequence))],
        new RunProgress { Events = last, Evaluations = last },
        new Checkpoint(last, [new("part", 1, [(byte)last])]));

    public static Task<RunRecord> CreateRunAsync(this IRunStore store, string name = "run") =>
        store.CreateAsync(new RunRecord { Name = name }, Problem);

    public static async Task<List<long>> SequencesAsync(this IRunStore store, RunRecord run) =>
        [.. (await store.ReadResultsAsync(run.Id, 0, int.MaxValue)).Select(entry => entry.Sequence)];

    /// <summary>Equal to the last bit of every number.</summary>
    public static void AssertSame(JournalEntry expected, JournalEntry? actual)
    {
        static long[] Bits(JournalEntry entry) =>
        [
            .. ((double[])[.. entry.Point, entry.Evaluation.Value, entry.Evaluation.Violation, entry.Seconds, .. entry.Evaluation.Constraints ?? []])
                .Select(BitConverter.DoubleToInt64Bits),
        ];

        Assert.NotNull(actual);
        Assert.Equal(Bits(expected), Bits(actual));
        Assert.Equal(expected.Evaluation.Constraints, actual.Evaluation.Constraints);
        Assert.Equal(
            expected,
            actual with { Point = expected.Point, Evaluation = actual.Evaluation with { Constraints = expected.Evaluation.Constraints } });
    }
}
