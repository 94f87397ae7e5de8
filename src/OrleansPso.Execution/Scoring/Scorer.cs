using System.Text.Json;
using OrleansPso.Core.Constraints;
using OrleansPso.Core.Results;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Scoring;

/// <summary>Turns what any kind of objective gave into an evaluation, by the problem's value or residuals and its constraints. Thread-safe.</summary>
internal sealed class Scorer(Problem problem)
{
    private const int MaxReportLength = 2000;

    private readonly ObjectiveSpec _spec = problem.Objective;
    private readonly ConstraintSet _constraints = problem.Constraints;
    private readonly bool _describesSides = problem.Constraints.All.Count > 0 && !problem.IsOfRelease1;
    private readonly StoredOutputs _stored = new(problem);
    private readonly FitSampler? _fit = FitSampler.For(problem);
    private readonly Lock _gate = new();
    private Fitness _bestDrawn = Fitness.Failed;
    private int _residualCount;

    private bool NeedsOnlyValue => _spec.TakesGivenValue && _constraints.OverOutputsCount == 0 && !_describesSides && problem.Derived.Count == 0 && _fit is null;

    public Evaluation Score(double[] point, double value) =>
        !double.IsFinite(value) ? NotFinite(value)
        : NeedsOnlyValue ? new Evaluation(TrialState.Ok, value, 0, null, null, null, null)
        : Score(point, Answer.Of(value));

    public Evaluation Score(double[] point, JsonElement outputs)
    {
        if (ReportedError(outputs) is { } report)
        {
            return Evaluation.Failure($"The objective reported an error: {Excerpt.Start(report, MaxReportLength)}");
        }

        var notices = new List<string>();
        Evaluation evaluation;
        try
        {
            evaluation = Measure(point, outputs, notices);
        }
        catch (ExpressionException error)
        {
            evaluation = Evaluation.Failure($"The outputs can't be used: {Excerpt.Start(error.Message, MaxReportLength)}.");
        }
        catch (EvaluationFailedException error)
        {
            evaluation = Evaluation.Failure(error.Message);
        }

        return evaluation with { Outputs = _stored.Of(point, outputs, notices), Notices = evaluation.Status == TrialState.Ok ? notices : [] };
    }

    private static Evaluation NotFinite(double value) => Evaluation.Failure($"The value is {Undefined.Describe(value)}.");

    private static double Finite(string goal, double value) =>
        double.IsFinite(value) ? value : throw new EvaluationFailedException($"The goal {Wording.Quote(goal)} is {Undefined.Describe(value)}.");

    private static double GivenValue(JsonElement outputs) =>
        !outputs.TryGetProperty(ObjectiveSpec.ValueName, out var value)
            ? throw new EvaluationFailedException($"There is no \"value\" in {Excerpt.Quote(outputs.GetRawText())}. Add it, or set `value` under [objective].")
            : value.ValueKind == JsonValueKind.Null ? double.NaN
            : OutputNumber.TryParse(value.ToString(), out var number) ? number
            : OutputNumber.Parse(value.ToString(), "The value");

    /// <summary>An output may well be named <c>error</c>, so it is a report only when it is text and stands in for a result.</summary>
    private string? ReportedError(JsonElement outputs) =>
        outputs.TryGetProperty("error", out var error) && error.ValueKind == JsonValueKind.String
        && (_spec.TakesGivenValue ? !outputs.TryGetProperty(ObjectiveSpec.ValueName, out var value) || value.ValueKind == JsonValueKind.Null : outputs.GetPropertyCount() == 1)
            ? error.GetString()
            : null;

    private Evaluation Measure(double[] point, JsonElement outputs, List<string> notices)
    {
        var withMissing = _spec.Residuals?.EvaluateAll(point, outputs).Values;
        var residuals = withMissing is null ? null : Present(withMissing, notices);
        double[]? goals = _spec.Goals.Count == 0 ? null : [.. _spec.Goals.Select(goal => Finite(goal.Name, goal.Formula.Evaluate(point, outputs)))];
        var value = residuals is not null ? Residuals.SumOfSquares(residuals) : goals?[0] ?? _spec.Value?.Evaluate(point, outputs) ?? GivenValue(outputs);
        if (!double.IsFinite(value))
        {
            return NotFinite(value);
        }

        var excesses = _constraints.OverOutputsCount == 0 ? null : _constraints.MeasureOutputs(point, outputs);
        var violation = excesses?.Sum(excess => Math.Clamp(excess, 0, Violations.Undefined)) ?? 0;
        return new Evaluation(TrialState.Ok, value, violation, excesses, null, null, null)
        {
            Goals = goals,
            Residuals = residuals is null || !problem.Setup.FitsModels ? null : Residuals.Sketch(residuals),
            Sides = _describesSides ? _constraints.DescribeSides(point, outputs) : null,
            Fit = _fit is not null && (!problem.AnswersWithRecord || MayBeBest(Fitness.Of(problem.Goal, value, violation))) ? _fit.Sample(point, outputs, withMissing).ToJson() : null,
        };
    }

    /// <summary>Without those whose observation is missing. Any other that is undefined fails the evaluation, or a broken simulation would fit best.</summary>
    private double[] Present(double[] residuals, List<string> notices)
    {
        if (Array.FindIndex(residuals, residual => !double.IsFinite(residual) && !Undefined.IsMissing(residual)) is var fault and >= 0)
        {
            throw new EvaluationFailedException($"Residual {fault + 1} of {residuals.Length} is {Undefined.Describe(residuals[fault])}.");
        }

        var present = Array.FindAll(residuals, double.IsFinite);
        if (present.Length is 0 or > Residuals.Most)
        {
            throw new EvaluationFailedException($"There are {Wording.Count(present.Length)} residuals that are not missing, but there must be from 1 to {Wording.Count(Residuals.Most)}.");
        }

        if (Interlocked.CompareExchange(ref _residualCount, present.Length, 0) is > 0 and var first && first != present.Length)
        {
            notices.Add($"The number of residuals varies: one evaluation gave {first}, and another {present.Length}. A shorter series has a smaller sum, and may win for that alone. Use interp to compare at fixed times.");
        }

        return present;
    }

    /// <summary>The run's best is the best of its silo too, so no other evaluation needs a chart.</summary>
    private bool MayBeBest(Fitness fitness)
    {
        lock (_gate)
        {
            _bestDrawn = _bestDrawn.IsBetterThan(fitness) ? _bestDrawn : fitness;
            return _bestDrawn == fitness;
        }
    }
}
