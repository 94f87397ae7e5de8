using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Core.Constraints;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Execution.Output;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Attempts;

/// <summary>Turns what any kind of objective gave into an evaluation, by the problem's <c>value</c> and constraints.</summary>
internal sealed class Scorer(Problem problem)
{
    private const int MaxReportLength = 2000;

    private readonly Formula? _value = problem.Objective.Value;
    private readonly ConstraintSet _constraints = problem.Constraints;

    /// <summary>The output named <c>value</c> is stored as an output only where a formula may want it again.</summary>
    private readonly bool _storesValue = problem.Objective.Value is not null
        || problem.Constraints.All.Any(constraint => constraint.Residual.OutputNames.Contains(ObjectiveSpec.ValueName));

    public Evaluation Score(double[] point, double value) =>
        !double.IsFinite(value) ? NotFinite(value)
        : _value is null && _constraints.OverOutputsCount == 0 ? new Evaluation(EvaluationStatus.Ok, value, 0, null, null, null, null)
        : Score(point, Answer.Of(value));

    public Evaluation Score(double[] point, JsonElement outputs)
    {
        if (ReportedError(outputs) is { } report)
        {
            return Evaluation.Failure($"The objective reported an error: {Excerpt.Start(report, MaxReportLength)}");
        }

        Evaluation evaluation;
        try
        {
            var value = _value?.Evaluate(point, outputs) ?? GivenValue(outputs);
            evaluation = double.IsFinite(value) ? Constrain(point, outputs, value) : NotFinite(value);
        }
        catch (ExpressionException error)
        {
            evaluation = Evaluation.Failure($"The outputs can't be used: {Excerpt.Start(error.Message, MaxReportLength)}.");
        }
        catch (EvaluationFailedException error)
        {
            evaluation = Evaluation.Failure(error.Message);
        }

        return evaluation with { Outputs = Stored(outputs) };
    }

    private static Evaluation NotFinite(double value) => Evaluation.Failure(FormattableString.Invariant($"The value is {value}, which is not a finite number."));

    private static double GivenValue(JsonElement outputs) =>
        !outputs.TryGetProperty(ObjectiveSpec.ValueName, out var value)
            ? throw new EvaluationFailedException($"There is no \"value\" in {Excerpt.Quote(outputs.GetRawText())}. Add it, or set `value` under [objective].")
            : value.ValueKind == JsonValueKind.Null ? double.NaN
            : OutputNumber.Parse(value.ToString(), "The value");

    /// <summary>An output may well be named <c>error</c>, so it is a report only when it is text and stands in for a result.</summary>
    private string? ReportedError(JsonElement outputs) =>
        outputs.TryGetProperty("error", out var error) && error.ValueKind == JsonValueKind.String
        && (_value is null ? !outputs.TryGetProperty(ObjectiveSpec.ValueName, out var value) || value.ValueKind == JsonValueKind.Null : outputs.GetPropertyCount() == 1)
            ? error.GetString()
            : null;

    private Evaluation Constrain(double[] point, JsonElement outputs, double value)
    {
        var excesses = _constraints.OverOutputsCount == 0 ? null : _constraints.MeasureOutputs(point, outputs);
        var violation = excesses?.Sum(excess => Math.Clamp(excess, 0, Violations.Undefined)) ?? 0;
        return new Evaluation(EvaluationStatus.Ok, value, violation, excesses, null, null, null);
    }

    private string? Stored(JsonElement outputs)
    {
        var stored = JsonObject.Create(outputs)!;
        if (!_storesValue)
        {
            stored.Remove(ObjectiveSpec.ValueName);
        }

        return stored.Count == 0 ? null : stored.ToJsonString();
    }
}
