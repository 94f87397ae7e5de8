namespace OrleansPso.Benchmarks;

/// <summary>Prints scores as Markdown, a row at a time as they become known.</summary>
internal static class BbobTables
{
    private static readonly (string Name, int First, int Last)[] Groups =
    [
        ("separable", 1, 5), ("moderate", 6, 9), ("ill-conditioned", 10, 14), ("multimodal", 15, 19), ("weak structure", 20, 24),
    ];

    /// <summary>Returns the rows, which it enumerates only once.</summary>
    public static List<BbobScores> ByBudget(IEnumerable<BbobScores> rows, long[] budgets) =>
        Print("evaluations", [.. budgets.Select(budget => $"{budget:N0}")], rows, scores => budgets.Select(budget => scores.At(budget)));

    public static void ByGroup(IEnumerable<BbobScores> rows, long budget) =>
        Print($"at {budget:N0}", [.. Groups.Select(group => $"{group.Name}, f{group.First}–{group.Last}")], rows, scores => Groups.Select(group => scores.At(budget, group.First, group.Last)));

    public static void ByFunction(IEnumerable<BbobScores> rows, long budget)
    {
        var functions = Enumerable.Range(1, BbobSuite.Functions);
        Print($"at {budget:N0}", [.. functions.Select(function => $"f{function}")], rows, scores => functions.Select(function => scores.At(budget, function, function)));
    }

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
