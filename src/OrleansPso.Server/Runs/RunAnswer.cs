using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>Copies the coordinator's answer into a run's totals, where that is not simply the latest record: under noise, and with several goals.</summary>
internal sealed class RunAnswer(Problem problem, RunJournal journal)
{
    private long _eventsSeen = -1;

    public async ValueTask UpdateAsync(Incumbent incumbent)
    {
        if (problem.AnswersWithRecord || !incumbent.IsEvaluated || _eventsSeen == journal.Progress.Events)
        {
            return;
        }

        _eventsSeen = journal.Progress.Events;
        var (answer, best) = (incumbent.Answer, journal.Progress.Best);
        var estimate = incumbent.EstimateFor(problem.Shape.IsNoisy, problem.Goal, problem.Shape.Constraints);
        if (best is null || !best.Point.AsSpan().SequenceEqual(answer.Point) || (best.Iteration, best.Particle, estimate) != (answer.Iteration, answer.Particle, journal.Progress.Estimate))
        {
            var origins = (incumbent.Confirmed?.Origins ?? [(answer.Iteration, answer.Particle)]).ToHashSet();
            var results = (await journal.FindAllAsync(answer.Point)).FindAll(entry => entry.Evaluation.Status == EvaluationStatus.Ok && origins.Contains((entry.Iteration, entry.Particle)));
            best = incumbent.Confirmed is { } draws ? MeanOf([.. results.OrderBy(entry => (entry.Iteration, entry.Particle))], draws)
                : results.MinBy(entry => entry.Evaluation.FitnessFor(problem.Goal), Observation.BestFirst);
        }

        journal.Progress = journal.Progress with
        {
            Best = best,
            Estimate = estimate,
            Front = incumbent.Front is { Count: > 0 } front ? Summarize(front) : null,
            RetractedBeforeBest = ReferenceEquals(best, journal.Progress.Best) ? journal.Progress.RetractedBeforeBest : Math.Min(journal.Progress.Retracted, best!.Number),
        };
    }

    /// <summary>Numbers in the same place are averaged. Anything else is the first one's.</summary>
    private static JsonNode? MeanOf(List<JsonNode?> nodes) => nodes[0] switch
    {
        JsonObject members => new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, MeanOf([.. nodes.OfType<JsonObject>().Select(each => each[member.Key])])))),
        JsonArray items => new JsonArray([.. items.Select((_, i) => MeanOf([.. nodes.OfType<JsonArray>().Select(each => each.ElementAtOrDefault(i))]))]),
        var first when first?.GetValueKind() == JsonValueKind.Number
            && Moments.Of(nodes.Where(node => node?.GetValueKind() == JsonValueKind.Number).Select(node => (double)node!)).Mean is var mean && double.IsFinite(mean) => mean,
        var first => first?.DeepClone(),
    };

    private static JsonNode? MeanOf(IEnumerable<string?> texts) => texts.OfType<string>().Select(text => JsonNode.Parse(text)).ToList() is [_, ..] nodes ? MeanOf(nodes) : null;

    /// <summary>A constraint over outputs counts as met only with the estimate's confidence.</summary>
    private JournalEntry MeanOf(List<JournalEntry> results, Draws draws)
    {
        var (fitness, sides) = (draws.Fitness, MeanOf(results.Select(entry => entry.Evaluation.Sides)));
        foreach (var (label, isMet) in problem.Constraints.MetBy(draws.ExcessBounds))
        {
            sides![label]!["met"] = isMet;
        }

        return results[0] with
        {
            Evaluation = results[0].Evaluation with
            {
                Value = fitness.ValueFor(problem.Goal),
                Violation = fitness.Violation,
                Outputs = MeanOf(results.Select(entry => entry.Evaluation.Outputs))?.ToJsonString(),
                Sides = sides?.ToJsonString(),
                Residuals = null,
            },
        };
    }

    private FrontSummary Summarize(ParetoFront front) =>
        new(front.Count, front.HypervolumeIn(front.Box), [.. front.Extremes.Select(end => new FrontSummary.Extreme(end.Point, problem.Shape.WithSigns(end.Goals)))]);
}
