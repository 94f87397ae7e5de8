namespace OrleansPso.Server.Tests;

/// <summary>Where the search starts, how it goes, and what stops it besides the budget.</summary>
internal static class SearchFeatures
{
    private static readonly string[] TextbookMethods = ["classic", "original", "constriction", "adaptive", "adaptive-neighborhood", "spso2011", "fully-informed"];

    public static Feature[] All { get; } =
    [
        new("starts", 0.3, AddStarts) { Main = "starts" },
        new("textbook method", 0.2, (draw, random) => draw.Set("swarm", $"method = '{random.Pick(TextbookMethods)}'")) { Main = "textbook method" },
        new("given size", 0.25, (draw, random) => draw.Set("swarm", $"particles = {random.Next(4, 17)}")),
        new("async", 0.45, AddAsync) { Main = "async" },
        new("stop by iterations", 0.07, (draw, random) => draw.Set("stop", $"iterations = {random.Next(1, 9)}")) { Occurred = StoppedBy("iterations") },
        new("stop by target", 0.08, (draw, _) => draw.Set("stop", draw.IsMaximized ? "target = -0.05" : "target = 0.05")) { Occurred = StoppedBy("target") },
        new("stop by stall", 0.08, (draw, random) => draw.Set("stop", $"stall = {{ iterations = {random.Next(1, 5)}, tolerance = 0.01 }}")) { Occurred = StoppedBy("stall") },
        new("stop by time", 0.06, AddTimeLimit) { Occurred = StoppedBy("time") },
        new("stop when converged", 0.04, (draw, _) => draw.Set("stop", "converged = true")),
        new("limit on failures", 0.05, (draw, random) => draw.Set("stop", $"failures = {random.Next(1, 9)}")),
    ];

    private static Func<DrawnRun, bool> StoppedBy(string reason) => run => run.StopReasons.Contains(reason);

    /// <summary>Some leave variables out, some are equal, and some break a constraint.</summary>
    private static void AddStarts(ProblemDraw draw, Random random)
    {
        var starts = Enumerable.Range(0, random.Next(1, 4)).Select(_ => DrawStart());
        draw.Set("", $"start = [{string.Join(", ", starts)}]");

        string DrawStart()
        {
            var given = draw.Variables.Where((_, place) => place == 0 || random.Chance(0.8));
            return $"{{ {string.Join(", ", given.Select(variable => $"{variable.Name} = {random.Pick(variable.Starts)}"))} }}";
        }
    }

    private static void AddAsync(ProblemDraw draw, Random random)
    {
        draw.Set("swarm", "mode = 'async'");
        draw.IsRepeatable = false;
    }

    private static void AddTimeLimit(ProblemDraw draw, Random random)
    {
        draw.Set("stop", $"time = {random.LogUniform(1, 10)}");
        draw.IsRepeatable = false;
    }
}
