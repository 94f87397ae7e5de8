using OrleansPso.Core.TestFunctions.Bbob;

namespace OrleansPso.Benchmarks;

/// <summary>Prints scores as Markdown, a row at a time as they become known.</summary>
internal static class BbobTables
{
    private static readonly (string Name, int First, int Last)[] Groups =
    [
        ("separable, f1–5", 1, 5), ("moderate, f6–9", 6, 9), ("ill-conditioned, f10–14", 10, 14),
        ("multimodal, f15–19", 15, 19), ("weak structure, f20–24", 20, 24),
    ];

    /// <summary>Returns the rows, which it enumerates only once.</summary>
    public static List<BbobScores> ByBudget(IEnumerable<BbobScores> rows, BbobRuns runs) =>
        Print(runs.Slots is null ? "evaluations" : "time", [.. runs.Budgets.Select(budget => $"{budget:N0}")], rows, scores => runs.Budgets.Select(budget => scores.At(budget)));

    public static void ByGroup(IEnumerable<BbobScores> rows, long budget) => ByRange(rows, budget, Groups);

    public static void ByFunction(IEnumerable<BbobScores> rows, long budget) =>
        ByRange(rows, budget, [.. Enumerable.Range(1, BbobSuite.Functions).Select(function => ($"f{function}", function, function))]);

    private static void ByRange(IEnumerable<BbobScores> rows, long budget, (string Name, int First, int Last)[] ranges) =>
        Print($"at {budget:N0}", [.. ranges.Select(range => range.Name)], rows, scores => ranges.Select(range => scores.At(budget, range.First, range.Last)));

    private static List<BbobScores> Print(string corner, string[] columns, IEnumerable<BbobScores> rows, Func<BbobScores, IEnumerable<double>> cells)
    {
        Console.WriteLine($"| {corner} | {string.Join(" | ", columns)} |");
        Console.WriteLine($"|---|{string.Concat(columns.Select(_ => "--:|"))}");
        var printed = new List<BbobScores>();
        foreach (var scores in rows)
        {
            Console.WriteLine($"| {scores.Name} | {string.Join(" | ", cells(scores).Select(score => double.IsNaN(score) ? "not run" : $"{score:F3}"))} |");
            printed.Add(scores);
        }

        Console.WriteLine();
        return printed;
    }
}
