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
    public static IEnumerable<string> Of(RunSummary run, IReadOnlyList<string> violated) => run.Best! switch
    {
        { Estimate: { Count: > 1 } estimate } best =>
        [
            $"Best value: {best.Value:g7}, the mean of {estimate.Count:N0} evaluations. Its 95% interval is {estimate.Lower:g7} to {estimate.Upper:g7}.",
            .. !best.Feasible ? [$"It is not shown to be feasible. Constraints that are not met with 95% confidence: {string.Join(", ", violated)}"]
                : best.Constraints.GetPropertyCount() > 0 ? ["It meets the constraints on average, with 95% confidence."] : (string[])[],
        ],
        { Estimate: not null } best =>
            [$"Luckiest draw: {best.Value}", $"It is not confirmed: its mean is likely worse{(best.Feasible ? "" : ", and it may not be feasible")}. A noisy run confirms its leaders at its end."],
        { Feasible: false } best =>
            [$"No feasible point was found. The least violation is {best.Violation}, with the value {best.Value}.", $"Constraints not met: {string.Join(", ", violated)}"],
        _ when run.Record.Progress is { Front: { } front, Best: { } balanced } => Front(run, front, new(balanced.Point, balanced.Evaluation.Goals!)),
        var best => [$"Best value: {best.Value}"],
    };

    private static IEnumerable<string> Front(RunSummary run, FrontSummary front, FrontSummary.Extreme balanced)
    {
        FrontSummary.Extreme[] shown = [.. front.Extremes, balanced];
        var (goals, points) = (run.Problem.Goals, Array.ConvertAll(shown, each => run.Variables.Active(each.Point)));
        List<string[]> rows =
        [
            ["", .. goals.Select(goal => $"best {goal.Name}"), "balanced"],
            .. goals.Select((goal, g) => (string[])[$"{goal.Name} ({Keyword.Of(goal.Goal)})", .. shown.Select(each => $"{each.Goals[g]:g7}")]),
            .. run.Variables.Columns.Take(MostVariables).Select((name, column) => (string[])[name, .. points.Select(point => Rough(column, point[column]))]),
        ];
        return
        [
            $"The front has {Phrases.Count(front.Size, "design")}, with hypervolume {front.Hypervolume:0.000}. 'pso export --front' lists them all.",
            Phrases.Indent(Phrases.Table(rows)), "", "The balanced design:",
        ];

        string Rough(int column, double value) =>
            double.IsNaN(value) ? "-" : run.Variables.VariableAt(column) is { Choices: null, IsWhole: false } ? $"{value:g7}" : run.Variables.Format(column, value);
    }
}
