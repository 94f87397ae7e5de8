using OrleansPso.Core.Results;

namespace OrleansPso.Core.InProcess;

/// <summary>Checks what the library's user reports against the options, and makes an outcome of it.</summary>
internal sealed class ResultReader(OptimizerOptions options, ResultShape shape)
{
    private readonly Goal _goal = shape.Goals[0];
    private readonly bool _isPlain = options is { Goals.Count: 0, Residuals: 0, OutputConstraints: 0 };

    /// <exception cref="ArgumentException">It has another shape than the options say.</exception>
    public Outcome OutcomeOf(in TrialResult result)
    {
        var isPlain = _isPlain && result is { Goals: null, Residuals: null, Constraints: null };
        if (result.Value is { } value && (isPlain || !double.IsFinite(value)))
        {
            return new Outcome(Fitness.Of(_goal, value, 0), OutcomeKind.Evaluated);
        }

        RequireCount(nameof(options.Goals), options.Goals.Count, result.Goals);
        RequireCount(nameof(options.Residuals), options.Residuals, result.Residuals);
        RequireCount(nameof(options.OutputConstraints), options.OutputConstraints, result.Constraints);

        var needsValue = options is { Goals.Count: 0, Residuals: 0 };
        if (needsValue != result.Value.HasValue)
        {
            throw new ArgumentException(needsValue ? "The result has no Value." : "The result has a Value, but that follows from its Goals or Residuals.");
        }

        return shape.OutcomeOf(needsValue ? [result.Value!.Value] : result.Goals, result.Constraints, result.Residuals);
    }

    private static void RequireCount(string option, int expected, double[]? told)
    {
        if ((told?.Length ?? 0) != expected)
        {
            throw new ArgumentException($"{option} is {expected}, but {told?.Length ?? 0} were told.");
        }
    }
}
