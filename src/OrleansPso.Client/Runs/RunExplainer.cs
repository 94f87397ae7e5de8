using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Client.Journal;
using OrleansPso.Core.Analysis;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Client.Runs;

/// <summary>Explains a stored run from its journal, in the names of its problem.</summary>
internal static class RunExplainer
{
    public static async Task<Explanation> ExplainAsync(IRunStore store, RunRecord run, Problem problem, CancellationToken cancellation)
    {
        if (run.Progress.Best is not { } best)
        {
            return Explainer.OfNothing();
        }

        var evidence = new Evidence(problem.Setup, best.ToScored(problem.Shape));
        await foreach (var entry in store.ReadAllResultsAsync(run, problem, cancellation).Where(entry => entry.Evaluation.Status == TrialState.Ok))
        {
            var whole = entry.Evaluation with
            {
                Residuals = problem.Objective.IsCheap ? null : entry.Evaluation.Residuals ?? ResidualsOf(problem, entry.Point, () => JsonElement.Parse(entry.Evaluation.Outputs ?? "{}")),
            };
            evidence.Add(entry.Point, whole.OutcomeFor(problem.Shape));
        }

        var explainer = new Explainer(evidence, VocabularyOf(problem))
        {
            Formula = problem.Objective.IsCheap ? point => ResidualsOf(problem, point, () => FormulaOutputs(problem, point)) : null,
            ResidualCount = best.Evaluation.Fit is { } fit && JsonSerializer.Deserialize<FitChart>(fit, JsonSerializerOptions.Web)!.Residuals is { Count: > Residuals.MostKept } all ? all.Count : null,
        };
        return await Task.Run(explainer.Explain, cancellation);
    }

    private static JsonElement FormulaOutputs(Problem problem, double[] point) =>
        problem.Objective.Expression?.Evaluate(point) is { } value && double.IsFinite(value) ? Answer.Of(value) : JsonElement.Parse("{}");

    /// <summary>For where the journal has none. Null if the outputs were too long to be stored.</summary>
    private static double[]? ResidualsOf(Problem problem, double[] point, Func<JsonElement> outputs)
    {
        try
        {
            return problem.Objective.Residuals is { } formula ? Residuals.Sketch(Array.FindAll(formula.EvaluateAll(point, outputs()).Values, double.IsFinite)) : null;
        }
        catch (ExpressionException)
        {
            return null;
        }
    }

    private static Vocabulary VocabularyOf(Problem problem) => new(
        problem.Variables.Columns,
        [.. problem.Objective.Goals.Select(goal => goal.Name).DefaultIfEmpty(ObjectiveSpec.ValueName)],
        [.. problem.Constraints.All.Where(constraint => !constraint.NeedsOutputs).Select(constraint => constraint.Label)],
        [.. problem.Constraints.All.Where(constraint => constraint.NeedsOutputs).SelectMany(constraint => Enumerable.Repeat(constraint.Label, constraint.IsEquality ? 2 : 1))],
        (column, value) => JsonNode.Parse(JsonText.Write(json => problem.Variables.VariableAt(column).WriteJson(json, value)))!);
}
