using OrleansPso.Storage;

namespace OrleansPso.Server.Tests;

/// <summary>What a run may launch, and how it must account for that. Each method yields the promises that are broken.</summary>
internal static class LaunchPromises
{
    public static IEnumerable<string> Ending(RunEvidence run)
    {
        var summary = run.Summary;
        var hasNothingToShow = summary.StopReason is not null && summary.Failed == summary.Evaluations;
        var isTimeUp = summary.Record.Progress.ElapsedSeconds >= summary.Stop.Time?.TotalSeconds;
        var ranOutOfTimeInOutage = summary.StopReason == "outage" && isTimeUp && run.Log.Exists(call => call is { Request.IsProbe: true, Outputs: null });
        if (summary.Status == RunStatus.Failed && !hasNothingToShow && !ranOutOfTimeInOutage)
        {
            yield return $"the run has failed: {summary.Error}";
        }
    }

    public static IEnumerable<string> Budget(RunEvidence run)
    {
        var summary = run.Summary;
        var paid = run.Log.Where(call => call.MustCount).DistinctBy(call => call.Request.Trial).Count();
        var isShort = summary.StopReason == "evaluations" && summary.Evaluations < run.Run.Budget;
        if (isShort || Math.Max(paid, summary.Evaluations) > run.Run.Budget)
        {
            yield return $"the budget does not hold: {paid} launched and {summary.Evaluations} counted of {run.Run.Budget}";
        }

        var failed = run.Rows.Count(row => !row.IsSuccess);
        if (run.Rows.Count != summary.Evaluations || failed != summary.Failed)
        {
            yield return $"the totals are not the export's: {summary.Evaluations} with {summary.Failed} failed, against {run.Rows.Count} with {failed}";
        }
    }

    public static IEnumerable<string> Points(RunEvidence run)
    {
        if (run.Log.Find(call => !run.Draw.Variables.TrueForAll(variable => variable.CanTake(call.Variables[variable.Name]))) is { } outside)
        {
            yield return $"a value that its variable can't take was launched: {outside.Variables.Key}";
        }

        if (run.Log.Find(call => !run.Draw.VariableConstraints.TrueForAll(isMet => isMet(call.Variables))) is { } forbidden)
        {
            yield return $"a point that breaks a constraint over variables was launched: {forbidden.Variables.Key}";
        }

        var imported = run.Trials.Where(trial => trial.IsImported).Select(trial => trial.Point);
        var paid = run.Log.Where(call => call is { MustCount: true, Outputs: not null }).Select(call => call.Point);
        var counted = run.Trials.Select(trial => trial.Point);
        if (!run.Draw.IsNoisy && (FirstRepeat(imported.Concat(paid)) ?? FirstRepeat(counted)) is { } point)
        {
            yield return $"a point that had succeeded was launched again: {point}";
        }
    }

    public static IEnumerable<string> Numbers(RunEvidence run)
    {
        var numbers = run.Trials.Where(trial => trial.IsImported).Select(trial => trial.Number).Concat(run.Rows.Select(row => row.Trial)).Order().ToList();
        if (numbers.Distinct().Count() < numbers.Count)
        {
            yield return "two trials have one number";
        }
        else if (run.Summary.StopReason == "evaluations" && numbers.Where((number, place) => number != place + 1).Any())
        {
            yield return $"the trials' numbers have a gap: {numbers.Count} go up to {numbers[^1]}";
        }
    }

    public static IEnumerable<string> Export(RunEvidence run)
    {
        if (run.Rows.Find(row => !run.CallsFor(row).Any(call => !call.Request.IsProbe && IsTrueTo(run.Draw, row, call))) is { } wrong)
        {
            yield return $"a row is not what the program returned: trial {wrong.Trial}";
        }

        var exported = run.Rows.Where(row => row.IsSuccess).Select(row => (row.Trial, row.Point)).ToHashSet();
        if (run.Log.Find(call => call is { MustCount: true, Outputs: not null } && !exported.Contains((call.Request.Trial, call.Point))) is { } lost)
        {
            yield return $"a result is lost: trial {lost.Request.Trial}";
        }
    }

    public static IEnumerable<string> Imports(RunEvidence run)
    {
        var imported = run.Trials.FindAll(trial => trial.IsImported);
        if (imported.Count != run.Summary.Imported)
        {
            yield return $"an imported result is at a point that never succeeded: {imported.Count} of {run.Summary.Imported} did";
        }

        var offered = (run.Run.Earlier?.Program.Log ?? []).Where(call => call is { MustCount: true, Outputs: not null }).Select(call => call.Point);
        if (offered.Except(imported.Select(trial => trial.Point)).FirstOrDefault() is { } left)
        {
            yield return $"a result of the same problem was not imported: {left}";
        }
    }

    private static string? FirstRepeat(IEnumerable<string> points) => points.CountBy(point => point).FirstOrDefault(each => each.Value > 1).Key;

    private static bool IsTrueTo(ProblemDraw draw, Claim row, ProgramCall call)
    {
        if (call.Outputs is null || !row.IsSuccess)
        {
            return call.Outputs is null && !row.IsSuccess;
        }

        var truth = new TrueTrial(draw, call.Request.Trial, call.Point, call.Outputs);
        return row.Trial == truth.Number && row.IsFeasible == truth.IsFeasible && AnswerPromises.IsMeanOf(draw, row, [truth]);
    }
}
