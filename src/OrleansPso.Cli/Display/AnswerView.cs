using OrleansPso.Cli.Terminal;
using OrleansPso.Client;
using OrleansPso.Core.Settings;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Cli.Display;

/// <summary>The lines that head a run's answer: its best value, the estimate of a noisy run, or a front.</summary>
internal static class AnswerView
{
    private const int MostVariables = 30;

    /// <param name="run">It has a best.</param>
    /// <param name="violated">The constraints that this misses, or under noise may miss.</param>
    public static IEnumerable<string> Of(RunSummary run, IReadOnlyList<string> violated)
    {
        var best = run.Best!;
        if (run.Record.Progress is { Front: { } front, Best: { } balanced })
        {
            return [.. Front(run, front, new(balanced.Point, balanced.Evaluation.Goals!)), .. BalancedHeading(run)];
        }

        if (best.Estimate is { Count: > 1 } estimate)
        {
            return [$"Best value: {best.Value:g7}, the mean of {estimate.Count:N0} evaluations. Its 95% interval is {Interval(estimate)}.", .. MeanFeasibility(best, violated)];
        }

        if (best.Estimate is not null)
        {
            var doubt = best.Feasible ? "" : ", and it may not be feasible";
            return [$"Luckiest draw: {best.Value}", $"It is not confirmed: its mean is likely worse{doubt}. A noisy run confirms its leaders at its end."];
        }

        if (!best.Feasible)
        {
            return [$"No feasible point was found. The least violation is {best.Violation}, with the value {best.Value}.", $"Constraints not met: {string.Join(", ", violated)}"];
        }

        return [$"Best value: {best.Value}"];
    }

    private static string Interval(Estimate estimate) => $"{estimate.Lower:g7} to {estimate.Upper:g7}";

    private static string[] MeanFeasibility(BestPoint best, IReadOnlyList<string> violated)
    {
        if (!best.Feasible)
        {
            return [$"It is not shown to be feasible. Constraints that are not met with 95% confidence: {string.Join(", ", violated)}"];
        }

        return best.Constraints.GetPropertyCount() > 0 ? ["It meets the constraints on average, with 95% confidence."] : [];
    }

    private static string[] BalancedHeading(RunSummary run)
    {
        if (run.Best!.Estimate is not { Count: > 1 } estimate)
        {
            return ["The balanced design:"];
        }

        var intervals = run.Problem.Goals.Zip(run.Record.Progress.Estimates, (goal, each) => $"{Output.Printable(goal.Name)} {Interval(each)}");
        return [$"The balanced design is the mean of {estimate.Count:N0} evaluations. Its 95% intervals: {string.Join(", ", intervals)}.", .. MeanFeasibility(run.Best, [])];
    }

    private static string FrontHeading(RunSummary run, FrontSummary front)
    {
        var size = $"The front has {Phrases.Count(front.Size, "design")}, with hypervolume {front.Hypervolume:0.000}.";
        return run.Best!.Estimate switch
        {
            null => $"{size} 'pso export --front' lists them all.",
            { Count: > 1 } => $"{size} Each is a mean of repeated draws. 'pso export --front' lists them all, with their intervals.",
            _ => $"{size} It is not confirmed: they are the luckiest draws, and their means are likely worse. A noisy run confirms its leaders at its end.",
        };
    }

    private static IEnumerable<string> Front(RunSummary run, FrontSummary front, FrontSummary.Extreme balanced)
    {
        FrontSummary.Extreme[] shown = [.. front.Extremes, balanced];
        var goals = run.Problem.Goals;
        var points = Array.ConvertAll(shown, each => run.Variables.Active(each.Point));
        List<string[]> rows =
        [
            ["", .. goals.Select(goal => $"best {goal.Name}"), "balanced"],
            .. goals.Select((goal, g) => (string[])[$"{goal.Name} ({Keyword.Of(goal.Goal)})", .. shown.Select(each => $"{each.Goals[g]:g7}")]),
            .. run.Variables.Columns.Take(MostVariables).Select((name, column) => (string[])[name, .. points.Select(point => Rough(column, point[column]))]),
        ];
        return [FrontHeading(run, front), Phrases.Indent(Phrases.Table(rows)), ""];

        string Rough(int column, double value) =>
            double.IsNaN(value) ? "-" : run.Variables.VariableAt(column) is { Choices: null, IsWhole: false } ? $"{value:g7}" : run.Variables.Format(column, value);
    }
}
