namespace OrleansPso.Server.Tests;

/// <summary>What a run may give as its answer. Each method yields the promises that are broken.</summary>
internal static class AnswerPromises
{
    public static IEnumerable<string> Presence(RunEvidence run)
    {
        if (run.Best is null && run.Trials.Count > 0)
        {
            yield return "there is no answer, though a trial has succeeded";
        }

        if (run.Best is { } best && best.Estimate.HasValue != run.Draw.IsNoisy)
        {
            yield return "the answer is an estimate without noise, or none with it";
        }

        if (run.Best is not null && run.Draw.Goals.Count > 1 && run.Front is { } front)
        {
            if (front.Count != run.Summary.FrontSize)
            {
                yield return $"the front's size is not the export's: {run.Summary.FrontSize} against {front.Count}";
            }

            if ((front.Count > 0 || run.Best.IsFeasible) && !front.Exists(row => row.Trial == run.Best.Trial))
            {
                yield return $"the answer is not on the front: trial {run.Best.Trial}";
            }
        }
    }

    public static IEnumerable<string> ExactBest(RunEvidence run)
    {
        if (run.Draw.IsNoisy || run.Best is not { } best)
        {
            yield break;
        }

        var truth = run.Trials.Find(trial => trial.Number == best.Trial);
        if (truth is null || !IsExactly(run.Draw, best, truth) || best.IsImported != truth.IsImported)
        {
            yield return $"the answer is not a trial that scored so: trial {best.Trial} with {best.Value}";
        }
        else if (run.Trials.Find(other => Beats(run.Draw, other, truth)) is { } better)
        {
            yield return $"a trial beats the answer: {better.Number} beats {best.Trial}";
        }
    }

    public static IEnumerable<string> ExactFront(RunEvidence run)
    {
        if (run.Draw.IsNoisy || run.Front is not { } front)
        {
            yield break;
        }

        if (front.Find(row => !run.Trials.Exists(trial => trial.Number == row.Trial && IsExactly(run.Draw, row, trial))) is { } wrong)
        {
            yield return $"a row of the front is not a trial that scored so: trial {wrong.Trial}";
        }

        // Whether two sums of squares tie depends on how they are added up, so with one goal only a row that is clearly beaten is wrong.
        var feasible = run.Trials.FindAll(trial => trial.IsFeasible);
        var unbeaten = feasible.Where(trial => !feasible.Exists(other => Beats(run.Draw, other, trial))).Select(trial => trial.Number).Order().ToList();
        var exported = front.Select(row => row.Trial).Order().ToList();
        var isRight = run.Draw.Goals.Count > 1 ? exported.SequenceEqual(unbeaten) : !exported.Except(unbeaten).Any() && (exported.Count > 0 || unbeaten.Count == 0);
        if (!isRight)
        {
            yield return $"the front is not the trials that none dominates: it lacks [{string.Join(' ', unbeaten.Except(exported))}] and adds [{string.Join(' ', exported.Except(unbeaten))}]";
        }
    }

    /// <summary>Whether its value, goals and outputs are the means of those trials', of which there may be just one.</summary>
    public static bool IsMeanOf(ProblemDraw draw, Claim claim, List<TrueTrial> trials)
    {
        // An output that is the value is shown only as that.
        var outputs = draw.Outputs.Keys.Where(name => name != "value" || claim.Outputs.ContainsKey(name));
        return trials.TrueForAll(trial => trial.Point == claim.Point)
            && IsMean(claim.Value, trial => trial.Goals[0])
            && claim.GoalsIn(draw).Index().All(goal => IsMean(goal.Item, trial => trial.Goals[goal.Index]))
            && outputs.All(name => claim.Outputs[name].Index().All(element => IsMean(element.Item, trial => trial.Outputs[name][element.Index])));

        bool IsMean(double claimed, Func<TrueTrial, double> number) => TrueTrial.AreClose(claimed, trials.Average(number));
    }

    private static bool IsExactly(ProblemDraw draw, Claim claim, TrueTrial truth) => claim.IsFeasible == truth.IsFeasible && IsMeanOf(draw, claim, [truth]);

    private static bool Beats(ProblemDraw draw, TrueTrial one, TrueTrial other)
    {
        if (!one.IsFeasible || !other.IsFeasible)
        {
            return one.IsFeasible || (one.Violation < other.Violation && !TrueTrial.AreClose(one.Violation, other.Violation));
        }

        var mayTie = draw.Goals.Count == 1 && TrueTrial.AreClose(one.Goals[0], other.Goals[0]);
        return !mayTie && TrueTrial.Dominates(draw, one.Goals, other.Goals);
    }
}
