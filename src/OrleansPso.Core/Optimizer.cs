using OrleansPso.Core.InProcess;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso;

/// <summary>
/// One run of a particle swarm in this process. Give it an objective with one of the Run methods, or evaluate points yourself
/// with <see cref="Ask"/> and <see cref="Tell"/>. A value that is NaN or infinite counts as a failed evaluation.
/// </summary>
/// <remarks>
/// A Run method returns the best so far when it is cancelled, and lets an exception from the objective pass. Either way no result
/// is lost, and calling it again goes on with the same run. All members are thread-safe, but none can be used during a Run call:
/// follow that with <see cref="OptimizerOptions.Progress"/>.
/// </remarks>
public sealed class Optimizer
{
    private readonly Lock _gate = new();
    private readonly OptimizerOptions _options;
    private readonly LocalRun _run;
    private readonly Dictionary<Trial, ParticleState> _asked = [];
    private bool _isRunning;

    /// <summary>Prepares a run over the variables. The objective receives their values as one array, in this order.</summary>
    /// <exception cref="ArgumentException">A setting is out of range, or makes no sense with another.</exception>
    public Optimizer(IReadOnlyList<Variable> variables, OptimizerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(variables);
        _options = options ?? new OptimizerOptions();
        _run = new LocalRun(_options.ToSetup(variables, out var known), _options, known);
    }

    /// <summary>Whether a stop criterion has been met.</summary>
    public bool IsFinished => Use(() => _run.Stopped is not null);

    /// <summary>How the run stands now.</summary>
    public OptimizerStatus GetStatus() => Use(() => _run.Status());

    /// <summary>Every evaluation so far: by iteration and particle in sync mode, in the order of their results in async mode.</summary>
    /// <exception cref="InvalidOperationException"><see cref="OptimizerOptions.KeepHistory"/> is off.</exception>
    public IReadOnlyList<Sample> GetHistory() => UseHistory(() => _run.History);

    /// <summary>Which variables mattered, and after a fit how well they are known. It evaluates nothing.</summary>
    /// <exception cref="InvalidOperationException"><see cref="OptimizerOptions.KeepHistory"/> is off.</exception>
    public Explanation Explain() => UseHistory(_run.Explain);

    /// <summary>With several <see cref="OptimizerOptions.Goals"/>: the feasible evaluations that no other dominates, the best in the first goal first.</summary>
    public IReadOnlyList<Sample> GetFront() => Use(() => _run.Front);

    /// <summary>Runs to the end with a function of the point.</summary>
    public OptimizerStatus Run(Func<ReadOnlySpan<double>, double> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return RunConstrained((point, _) => objective(point), cancellationToken);
    }

    /// <summary>Runs to the end with a function that also fills its second argument with the <see cref="OptimizerOptions.OutputConstraints"/>.</summary>
    public OptimizerStatus RunConstrained(Func<ReadOnlySpan<double>, Span<double>, double> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireParts(null);
        return RunWithVector(objective, cancellationToken);
    }

    /// <summary>
    /// Runs to the end with a function that fills its second argument with the <see cref="OptimizerOptions.Residuals"/>,
    /// and its third with the <see cref="OptimizerOptions.OutputConstraints"/>. A residual that is NaN fails the evaluation.
    /// </summary>
    public OptimizerStatus RunResiduals(Action<ReadOnlySpan<double>, Span<double>, Span<double>> objective, CancellationToken cancellationToken = default) =>
        RunWithParts(nameof(OptimizerOptions.Residuals), objective, cancellationToken);

    /// <summary>As <see cref="RunResiduals"/>, with the <see cref="OptimizerOptions.Goals"/> in the second argument. Read the answer with <see cref="GetFront"/>.</summary>
    public OptimizerStatus RunGoals(Action<ReadOnlySpan<double>, Span<double>, Span<double>> objective, CancellationToken cancellationToken = default) =>
        RunWithParts(nameof(OptimizerOptions.Goals), objective, cancellationToken);

    /// <summary>Runs to the end with an asynchronous function, of which <see cref="OptimizerOptions.Parallelism"/> calls are awaited at once.</summary>
    public Task<OptimizerStatus> RunAsync(Func<double[], CancellationToken, Task<double>> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return DriveAsync((point, _) => objective(point, cancellationToken), cancellationToken);
    }

    /// <summary>Runs to the end with a function that takes all the points of an iteration, and returns their values in order.</summary>
    public OptimizerStatus RunBatches(Func<IReadOnlyList<double[]>, IReadOnlyList<double>> objective, CancellationToken cancellationToken = default)
    {
        RequireValueOnly(objective);
        return Drive(() => Evaluators.InBatches(_run, objective, cancellationToken), cancellationToken);
    }

    /// <summary>The next point to evaluate. Null if the run <see cref="IsFinished"/>, or can't go on until it is told a result.</summary>
    public Trial? Ask() => Use(() =>
    {
        if (_run.Ask() is not { } state)
        {
            return null;
        }

        var trial = new Trial(state);
        _asked.Add(trial, state);
        return trial;
    });

    /// <summary>Reports a result. Trials may be told in any order, also after the run has finished.</summary>
    /// <param name="trial">From <see cref="Ask"/>.</param>
    /// <param name="value">The objective's value, or NaN if the evaluation failed.</param>
    /// <param name="constraints">The <see cref="OptimizerOptions.OutputConstraints"/>. A failed evaluation may leave them out.</param>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or the number of constraints is wrong.</exception>
    public void Tell(Trial trial, double value, params ReadOnlySpan<double> constraints)
    {
        if (double.IsFinite(value))
        {
            RequireParts(null);
            RequireCount(nameof(OptimizerOptions.OutputConstraints), _options.OutputConstraints, constraints.Length);
        }

        Record(trial, value, constraints.IsEmpty || !double.IsFinite(value) ? null : constraints.ToArray());
    }

    /// <summary>As <see cref="Tell"/>, with the <see cref="OptimizerOptions.Residuals"/> in place of the value. Report a failure with <see cref="Tell"/> and NaN.</summary>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or a count is wrong.</exception>
    public void TellResiduals(Trial trial, ReadOnlySpan<double> residuals, params ReadOnlySpan<double> constraints) =>
        TellParts(nameof(OptimizerOptions.Residuals), trial, residuals, constraints);

    /// <summary>As <see cref="TellResiduals"/>, with the <see cref="OptimizerOptions.Goals"/>.</summary>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or a count is wrong.</exception>
    public void TellGoals(Trial trial, ReadOnlySpan<double> goals, params ReadOnlySpan<double> constraints) => TellParts(nameof(OptimizerOptions.Goals), trial, goals, constraints);

    private static void RequireCount(string option, int expected, int told)
    {
        if (told != expected)
        {
            throw new ArgumentException($"{option} is {expected}, but {told} were told.");
        }
    }

    /// <param name="given">The option whose numbers the caller reports in place of a value, if any.</param>
    private void RequireParts(string? given)
    {
        var expected = _options.Goals.Count > 0 ? nameof(OptimizerOptions.Goals) : _options.Residuals > 0 ? nameof(OptimizerOptions.Residuals) : null;
        if (given != expected)
        {
            throw new InvalidOperationException(expected is null ? $"Set OptimizerOptions.{given} first." : $"{expected} is set, so use Run{expected}, or Ask and Tell{expected}.");
        }
    }

    private void TellParts(string option, Trial trial, ReadOnlySpan<double> parts, ReadOnlySpan<double> constraints)
    {
        RequireParts(option);
        RequireCount(option, _options.Residuals + _options.Goals.Count, parts.Length);
        RequireCount(nameof(OptimizerOptions.OutputConstraints), _options.OutputConstraints, constraints.Length);
        Record(trial, 0, [.. constraints, .. parts]);
    }

    private OptimizerStatus RunWithParts(string option, Action<ReadOnlySpan<double>, Span<double>, Span<double>> objective, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireParts(option);
        return RunWithVector(
            (point, vector) =>
            {
                objective(point, vector[_options.OutputConstraints..], vector[.._options.OutputConstraints]);
                return 0;
            },
            cancellationToken);
    }

    private void Record(Trial trial, double value, double[]? vector)
    {
        ArgumentNullException.ThrowIfNull(trial);
        lock (_gate)
        {
            if (!_asked.Remove(trial, out var state))
            {
                throw new ArgumentException("The trial has been told already, or is another optimizer's.");
            }

            _run.Tell(state, value, vector);
            _run.Advance();
        }
    }

    private OptimizerStatus RunWithVector(Func<ReadOnlySpan<double>, Span<double>, double> objective, CancellationToken cancellationToken)
    {
        if (_options.Parallelism == 1)
        {
            return Drive(() => Evaluators.OneByOne(_run, objective, cancellationToken), cancellationToken);
        }

        // More evaluations than cores only makes sense if they block, and then the thread pool would be slow to grow.
        var threads = _options.Parallelism > Environment.ProcessorCount ? TaskCreationOptions.LongRunning : TaskCreationOptions.None;
        return DriveAsync(Start, cancellationToken).GetAwaiter().GetResult();

        Task<double> Start(double[] point, double[]? vector) =>
            Task.Factory.StartNew(() => objective(point, vector), CancellationToken.None, threads, TaskScheduler.Default);
    }

    private void RequireValueOnly(Delegate objective)
    {
        ArgumentNullException.ThrowIfNull(objective);
        RequireParts(null);
        if (_options.OutputConstraints > 0)
        {
            throw new InvalidOperationException("This objective can't report OutputConstraints: use RunConstrained, or Ask and Tell.");
        }
    }

    private T Use<T>(Func<T> use)
    {
        lock (_gate)
        {
            return _isRunning ? throw new InvalidOperationException("The optimizer is in the middle of a Run call.") : use();
        }
    }

    private T UseHistory<T>(Func<T> use) => _options.KeepHistory ? Use(use) : throw new InvalidOperationException("No history was kept: set OptimizerOptions.KeepHistory.");

    private OptimizerStatus Drive(Action evaluate, CancellationToken cancellation) =>
        HoldAsync(
            () =>
            {
                evaluate();
                return Task.CompletedTask;
            },
            cancellation).GetAwaiter().GetResult();

    private Task<OptimizerStatus> DriveAsync(Func<double[], double[]?, Task<double>> objective, CancellationToken cancellation) =>
        HoldAsync(() => Evaluators.ConcurrentlyAsync(_run, objective, _options.Parallelism, cancellation), cancellation);

    /// <summary>Gives one loop the run to itself, so that the loop needs no lock.</summary>
    private async Task<OptimizerStatus> HoldAsync(Func<Task> evaluate, CancellationToken cancellation)
    {
        Use(() => _isRunning = _asked.Count == 0 ? true : throw new InvalidOperationException($"{_asked.Count} trials must be told before a Run call."));
        _run.Cancellation = cancellation;
        try
        {
            try
            {
                await evaluate().ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The objective gave up on request. Its point is offered again.
            }

            _run.Advance();
            return _run.Status(cancellation.IsCancellationRequested);
        }
        finally
        {
            _run.Cancellation = default;
            Volatile.Write(ref _isRunning, false);
        }
    }
}
