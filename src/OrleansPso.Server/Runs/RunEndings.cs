using System.Globalization;
using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Variables;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>How the end of a run is put to its user.</summary>
internal static class RunEndings
{
    private const int MostVariablesShown = 20;

    public static RunEnding Failed(string cause) => new(RunStatus.Failed, null, cause);

    public static RunEnding Stopped(StopReason reason, RunProgress progress, Leaderboard results, Problem problem) => progress switch
    {
        { Evaluations: > 0, LastFailure: { } failure } when progress.Failed == progress.Evaluations && (progress.Best is null || reason != StopReason.Exhausted) =>
            new(RunStatus.Failed, Keyword.Of(reason), $"All {progress.Failed} evaluations failed.{HintFor(reason)} The last one: {failure.Evaluation.Error}"),
        { Best: null } when results.ClosestRejected is { } closest => new(RunStatus.Finished, Keyword.Of(reason), NothingFeasible(closest, problem.Variables)),
        { Best: null } => new(RunStatus.Failed, Keyword.Of(reason), "The time was up before any evaluation had finished."),
        _ => new(RunStatus.Finished, Keyword.Of(reason), null),
    };

    private static string HintFor(StopReason reason) =>
        reason == StopReason.Failures ? " If only a small part of the bounds can work, allow more with [stop] failures." : "";

    private static string NothingFeasible(ScoredTrial closest, VariableTable variables)
    {
        var values = variables.Columns.Take(MostVariablesShown).Select((name, column) => $"{name} = {variables.Format(column, closest.Point[column])}");
        var rest = variables.Columns.Count > MostVariablesShown ? ", …" : "";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"No point met the constraints over the variables, so nothing was evaluated. The least violation was {closest.Fitness.Violation:G6}, at {string.Join(", ", values)}{rest}.");
    }
}
