using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Core.Results;
using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Journal;

/// <summary>A design of a run's answer as users see it: one result, or the mean of several draws at its point.</summary>
/// <param name="Entry">Of a mean, it is the first draw with the means of all in place of its own numbers.</param>
/// <param name="Estimates">For each goal of a mean. One result has none.</param>
internal sealed record ReportedResult(JournalEntry Entry, IReadOnlyList<Estimate> Estimates)
{
    /// <summary>A constraint over outputs counts as met only with the estimates' confidence.</summary>
    /// <param name="problem">The run's.</param>
    /// <param name="results">At least one, all successes at one point.</param>
    public static ReportedResult Of(Problem problem, IEnumerable<JournalEntry> results)
    {
        var ordered = results.OrderBy(entry => entry.Id, TrialId.InOrder).ToList();
        if (ordered is [var only])
        {
            return new(only, []);
        }

        var draws = new Draws(ordered[0].Point);
        ordered.ForEach(entry => draws.Add(entry.Id, entry.Evaluation.OutcomeFor(problem.Shape)));
        var mean = draws.Mean().Outcome;
        var sides = MeanOf(ordered.Select(entry => entry.Evaluation.Sides));
        foreach (var (label, isMet) in problem.Constraints.MetBy([.. mean.Constraints]))
        {
            sides![label]!["met"] = isMet;
        }

        var evaluation = ordered[0].Evaluation with
        {
            Value = mean.Fitness.ValueFor(problem.Goal),
            Violation = mean.Fitness.Violation,
            Goals = ordered[0].Evaluation.Goals is null ? null : problem.Shape.WithSigns(mean.Goals),
            Outputs = MeanOf(ordered.Select(entry => entry.Evaluation.Outputs))?.ToJsonString(),
            Sides = sides?.ToJsonString(),
            Residuals = null,
        };
        return new(ordered[0] with { Evaluation = evaluation }, draws.Estimates(problem.Shape));
    }

    /// <summary>The members of a run's front of means. None if its front is of single results.</summary>
    public static async Task<List<ReportedResult>> ReadMeansAsync(IRunStore store, RunRecord run, Problem problem, CancellationToken cancellation)
    {
        var members = run.Progress.Front?.Means ?? [];
        var results = await store.FindTrialsAsync(run.Id, [.. members.SelectMany(trials => trials)], cancellation);
        return [.. members.Select(trials => Of(problem, results.IntersectBy(trials, entry => entry.Trial)))];
    }

    private static JsonNode? MeanOf(IEnumerable<string?> texts) => texts.OfType<string>().Select(text => JsonNode.Parse(text)).ToList() is [_, ..] nodes ? MeanOf(nodes) : null;

    /// <summary>Numbers in the same place are averaged. Anything else is the first one's.</summary>
    private static JsonNode? MeanOf(List<JsonNode?> nodes)
    {
        if (nodes[0] is JsonObject members)
        {
            return new JsonObject(members.Select(member => KeyValuePair.Create(member.Key, MeanOf([.. nodes.OfType<JsonObject>().Select(each => each[member.Key])]))));
        }

        if (nodes[0] is JsonArray items)
        {
            return new JsonArray([.. items.Select((_, i) => MeanOf([.. nodes.OfType<JsonArray>().Select(each => each.ElementAtOrDefault(i))]))]);
        }

        var mean = IsNumber(nodes[0]) ? Moments.Of(nodes.Where(IsNumber).Select(node => (double)node!)).Mean : double.NaN;
        return double.IsFinite(mean) ? mean : nodes[0]?.DeepClone();
    }

    private static bool IsNumber(JsonNode? node) => node?.GetValueKind() == JsonValueKind.Number;
}
