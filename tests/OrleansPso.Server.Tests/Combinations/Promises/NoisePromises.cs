using System.Text.Json;

namespace OrleansPso.Server.Tests;

/// <summary>What a noisy run may give as its answer. Each method yields the promises that are broken.</summary>
internal static class NoisePromises
{
    // Student's t at 97.5%, for very many draws and for two.
    private const double LeastT = 1.959;
    private const double MostT = 12.71;

    private const int RoundsToConfirm = 3;

    public static IEnumerable<string> Best(RunEvidence run) => run.Best is { Estimate: not null } best ? Mean(run, best, "the answer") : [];

    /// <summary>Failures, or a budget of a few rounds, can leave no room for it.</summary>
    public static IEnumerable<string> Confirmation(RunEvidence run)
    {
        var summary = run.Summary;
        var hadFailures = summary.Failed > 0 || run.Run.Program.HasRetried;
        var hadRoom = !hadFailures && summary.StopReason == "evaluations" && summary.Evaluations >= RoundsToConfirm * summary.Record.Progress.Particles;
        if (hadRoom && summary.Best is { Estimate.Count: 1 })
        {
            yield return $"the answer is not confirmed: {summary.Evaluations} evaluations by {summary.Record.Progress.Particles} particles";
        }
    }

    public static IEnumerable<string> Front(RunEvidence run)
    {
        if (run.FrontRefusal is not null && run.Summary.Best is not ({ Estimate.Count: 1 } or { Estimate: not null, Feasible: false }))
        {
            yield return $"the front is refused, though the answer is a feasible mean: {run.FrontRefusal}";
        }

        if (!run.Draw.IsNoisy || run.Front is not { } front)
        {
            yield break;
        }

        foreach (var broken in front.SelectMany(row => Mean(run, row, "a row of the front")))
        {
            yield return broken;
        }

        if (front.Exists(row => !row.IsFeasible) || front.DistinctBy(row => row.Point).Count() < front.Count)
        {
            yield return "the front of means has a row that is not feasible, or a point twice";
        }

        var goals = front.ConvertAll(row => row.GoalsIn(run.Draw));
        if (goals.Exists(one => goals.Exists(other => TrueTrial.Dominates(run.Draw, one, other))))
        {
            yield return "a mean on the front dominates another";
        }
    }

    private static IEnumerable<string> Mean(RunEvidence run, Claim claim, string what)
    {
        if (claim.Estimate is not { } estimate || DrawsBehind(run, claim, estimate.GetProperty("count").GetInt32()) is not { } draws)
        {
            yield return $"{what} is not the mean of so many draws at its point: trial {claim.Trial} with {claim.Value}";
            yield break;
        }

        var intervals = run.Draw.Goals.Count == 1 ? [] : run.Draw.Goals.ConvertAll(goal => estimate.GetProperty("goals").GetProperty(goal.Name));
        if (!Fits(estimate, draws, goal: 0) || intervals.Where((interval, goal) => !Fits(interval, draws, goal)).Any())
        {
            yield return $"{what} has an interval that its draws don't give: trial {claim.Trial}";
        }

        var means = NamedNumbers.Of(draws[0].Outputs.Select(output => KeyValuePair.Create(output.Key, MeansOf(output.Key))));
        var isShown = run.Draw.OutputConstraints.TrueForAll(excess => draws.Count > 1 && excess(means) <= 1e-12);
        if (claim.IsFeasible && !isShown)
        {
            yield return $"{what} is called feasible, which its draws don't show: trial {claim.Trial}";
        }

        if (!claim.IsFeasible && run.Draw.OutputConstraints.Count == 0)
        {
            yield return $"{what} is called infeasible without a constraint: trial {claim.Trial}";
        }

        double[] MeansOf(string name) => [.. draws[0].Outputs[name].Select((_, i) => draws.Average(trial => trial.Outputs[name][i]))];
    }

    /// <summary>They are all that arrived at the point while it was a finalist, so they follow each other, and none is picked out.</summary>
    private static List<TrueTrial>? DrawsBehind(RunEvidence run, Claim claim, int count)
    {
        var atPoint = run.Trials.FindAll(trial => trial.Point == claim.Point);
        return Enumerable.Range(0, Math.Max(0, atPoint.Count - count + 1))
            .Select(first => atPoint.GetRange(first, count))
            .FirstOrDefault(draws => draws.Exists(trial => trial.Number == claim.Trial) && AnswerPromises.IsMeanOf(run.Draw, claim, draws));
    }

    private static bool Fits(JsonElement interval, List<TrueTrial> draws, int goal)
    {
        var lower = interval.GetProperty("lower");
        var upper = interval.GetProperty("upper");
        if (draws.Count == 1 || lower.ValueKind == JsonValueKind.Null || upper.ValueKind == JsonValueKind.Null)
        {
            return draws.Count == 1 && lower.ValueKind == JsonValueKind.Null && upper.ValueKind == JsonValueKind.Null;
        }

        var mean = draws.Average(trial => trial.Goals[goal]);
        var error = Math.Sqrt(draws.Sum(trial => Math.Pow(trial.Goals[goal] - mean, 2)) / (draws.Count - 1) / draws.Count);
        double[] halves = [mean - lower.GetDouble(), upper.GetDouble() - mean];
        return halves.All(half => half >= (LeastT * error) - 1e-12 && half <= (MostT * error) + 1e-12);
    }
}
