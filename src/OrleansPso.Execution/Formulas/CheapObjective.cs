using System.Text.Json;
using OrleansPso.Core.TestFunctions;
using OrleansPso.Core.TestFunctions.Formulas;
using OrleansPso.Execution.Scoring;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Formulas;

/// <summary>A built-in function or a formula, which is computed in this process. Thread-safe.</summary>
internal sealed class CheapObjective(Problem problem)
{
    private static readonly JsonElement NoOutputs = JsonElement.Parse("{}");

    private readonly Scorer _scorer = new(problem);
    private readonly BuiltInFunction? _function = problem.Objective.Function is { } name ? BuiltInFunctions.Create(name, problem.Space.Dimensions) : null;

    public Evaluation Compute(double[] point)
    {
        try
        {
            return (_function?.Evaluate(point) ?? problem.Objective.Expression?.Evaluate(point)) is { } value ? _scorer.Score(point, value) : _scorer.Score(point, NoOutputs);
        }
        catch (ExpressionException error)
        {
            return Evaluation.Failure($"The expression can't be computed: {error.Message}.");
        }
    }
}
