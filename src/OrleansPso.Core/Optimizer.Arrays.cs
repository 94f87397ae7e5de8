using System.Runtime.CompilerServices;
using OrleansPso.Core.InProcess;

namespace OrleansPso;

// The methods for one shape of result each, whose objectives take the variables as one array.
// A lambda that ignores its argument would fit the general methods too, so these have priority.
public sealed partial class Optimizer
{
    /// <summary>Runs to the end with a function of all variables, in their order.</summary>
    [OverloadResolutionPriority(1)]
    public OptimizerStatus Run(Func<ReadOnlySpan<double>, double> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return Run(trial => objective(trial.Point), reusesTrial: true, cancellationToken);
    }

    /// <summary>Runs to the end with a function that also fills its second argument with the <see cref="OptimizerOptions.OutputConstraints"/>.</summary>
    public OptimizerStatus RunConstrained(Func<ReadOnlySpan<double>, Span<double>, double> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireInPlaceOfValue(null);
        return Run(Evaluate, reusesTrial: true, cancellationToken);

        TrialResult Evaluate(Trial trial)
        {
            var constraints = NewConstraints();
            return new() { Value = objective(trial.Point, constraints), Constraints = constraints };
        }
    }

    /// <summary>
    /// Runs to the end with a function that fills its second argument with the <see cref="OptimizerOptions.Residuals"/>,
    /// and its third with the <see cref="OptimizerOptions.OutputConstraints"/>. A residual that is NaN fails the evaluation.
    /// </summary>
    public OptimizerStatus RunResiduals(Action<ReadOnlySpan<double>, Span<double>, Span<double>> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireInPlaceOfValue(nameof(OptimizerOptions.Residuals));
        return Run(Evaluate, reusesTrial: true, cancellationToken);

        TrialResult Evaluate(Trial trial)
        {
            var result = new TrialResult { Residuals = new double[_options.Residuals], Constraints = NewConstraints() };
            objective(trial.Point, result.Residuals, result.Constraints);
            return result;
        }
    }

    /// <summary>As <see cref="RunResiduals"/>, with the <see cref="OptimizerOptions.Goals"/> in the second argument. Read the answer with <see cref="GetFront"/>.</summary>
    public OptimizerStatus RunGoals(Action<ReadOnlySpan<double>, Span<double>, Span<double>> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireInPlaceOfValue(nameof(OptimizerOptions.Goals));
        return Run(Evaluate, reusesTrial: true, cancellationToken);

        TrialResult Evaluate(Trial trial)
        {
            var result = new TrialResult { Goals = new double[_options.Goals.Count], Constraints = NewConstraints() };
            objective(trial.Point, result.Goals, result.Constraints);
            return result;
        }
    }

    /// <summary>Runs to the end with an asynchronous function of all variables, of which <see cref="OptimizerOptions.Parallelism"/> calls are awaited at once.</summary>
    [OverloadResolutionPriority(1)]
    public Task<OptimizerStatus> RunAsync(Func<double[], CancellationToken, Task<double>> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return RunAsync(EvaluateAsync, cancellationToken);

        async Task<TrialResult> EvaluateAsync(Trial trial, CancellationToken cancellation) => await objective(trial.Point, cancellation).ConfigureAwait(false);
    }

    /// <summary>Runs to the end with a function that takes all the points of an iteration, and returns their values in order.</summary>
    public OptimizerStatus RunBatches(Func<IReadOnlyList<double[]>, IReadOnlyList<double>> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return Hold(() => Evaluators.InBatches(_run, objective, cancellationToken), cancellationToken);
    }

    /// <summary>Reports a value. Trials may be told in any order, also after the run has finished.</summary>
    /// <param name="trial">From <see cref="Ask"/>.</param>
    /// <param name="value">The objective's value, or NaN if the evaluation failed.</param>
    /// <param name="constraints">The <see cref="OptimizerOptions.OutputConstraints"/>. A failed evaluation may leave them out.</param>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or the number of constraints is wrong.</exception>
    [OverloadResolutionPriority(1)]
    public void Tell(Trial trial, double value, params ReadOnlySpan<double> constraints)
    {
        if (double.IsFinite(value))
        {
            RequireInPlaceOfValue(null);
        }

        Tell(trial, new TrialResult { Value = value, Constraints = constraints.ToArray() });
    }

    /// <summary>Reports the <see cref="OptimizerOptions.Residuals"/> in place of a value. Report a failure with <c>Tell</c> and NaN.</summary>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or a count is wrong.</exception>
    public void TellResiduals(Trial trial, ReadOnlySpan<double> residuals, params ReadOnlySpan<double> constraints)
    {
        RequireInPlaceOfValue(nameof(OptimizerOptions.Residuals));
        Tell(trial, new TrialResult { Residuals = residuals.ToArray(), Constraints = constraints.ToArray() });
    }

    /// <summary>As <see cref="TellResiduals"/>, with the <see cref="OptimizerOptions.Goals"/>.</summary>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or a count is wrong.</exception>
    public void TellGoals(Trial trial, ReadOnlySpan<double> goals, params ReadOnlySpan<double> constraints)
    {
        RequireInPlaceOfValue(nameof(OptimizerOptions.Goals));
        Tell(trial, new TrialResult { Goals = goals.ToArray(), Constraints = constraints.ToArray() });
    }

    private double[]? NewConstraints() => _options.OutputConstraints > 0 ? new double[_options.OutputConstraints] : null;

    /// <param name="given">The option whose numbers the caller reports in place of a value, if any.</param>
    private void RequireInPlaceOfValue(string? given)
    {
        var expected = _options switch
        {
            { Goals.Count: > 0 } => nameof(OptimizerOptions.Goals),
            { Residuals: > 0 } => nameof(OptimizerOptions.Residuals),
            _ => null,
        };
        if (given != expected)
        {
            throw new InvalidOperationException(expected is null ? $"Set OptimizerOptions.{given} first." : $"{expected} is set, so use Run{expected}, or Ask and Tell{expected}.");
        }
    }

    private void RequireValueOnly(Delegate objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireInPlaceOfValue(null);
        if (_options.OutputConstraints > 0)
        {
            throw new InvalidOperationException("This objective can't report OutputConstraints: use RunConstrained, or Ask and Tell.");
        }
    }
}
