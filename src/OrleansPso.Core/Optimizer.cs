using System.Diagnostics.CodeAnalysis;
using OrleansPso.Core.InProcess;
using OrleansPso.Core.Trials;

namespace OrleansPso;

/// <summary>
/// One run of a particle swarm in this process. Give it an objective with a Run method, or evaluate trials yourself
/// with <see cref="Ask"/> and <see cref="Tell(Trial, TrialResult)"/>. A value that is NaN or infinite counts as a failed evaluation.
/// </summary>
/// <remarks>
/// A Run method returns the best so far when it is cancelled, and lets an exception from the objective pass. Either way no result
/// is lost, and calling it again goes on with the same run. All members are thread-safe, but none can be used during a Run call:
/// follow that with <see cref="OptimizerOptions.Progress"/>.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The released overloads have priority, so no call becomes ambiguous.")]
public sealed partial class Optimizer
{
    private readonly Lock _gate = new();
    private readonly OptimizerOptions _options;
    private readonly LocalRun _run;
    private bool _isRunning;

    /// <summary>Prepares a run over the variables.</summary>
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

    /// <summary>
    /// With several <see cref="OptimizerOptions.Goals"/>: the feasible evaluations that no other dominates, the best in the first goal first.
    /// At the end of a noisy run they are means.
    /// </summary>
    public IReadOnlyList<Sample> GetFront() => Use(() => _run.Front);

    /// <summary>Runs to the end with a function of the trial, which may give any shape of result.</summary>
    /// <exception cref="ArgumentException">A result has another shape than the options say.</exception>
    public OptimizerStatus Run(Func<Trial, TrialResult> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Run(objective, reusesTrial: false, cancellationToken);
    }

    /// <summary>The same with an asynchronous function, of which <see cref="OptimizerOptions.Parallelism"/> calls are awaited at once.</summary>
    /// <exception cref="ArgumentException">A result has another shape than the options say.</exception>
    public Task<OptimizerStatus> RunAsync(Func<Trial, CancellationToken, Task<TrialResult>> objective, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return HoldAsync(() => Evaluators.ConcurrentlyAsync(_run, trial => objective(trial, cancellationToken), _options.Parallelism, cancellationToken), cancellationToken);
    }

    /// <summary>The next trial to evaluate. Null if the run <see cref="IsFinished"/>, or can't go on until it is told a result.</summary>
    public Trial? Ask() => Use(() => _run.Ask() is { } trial ? _run.Describe(trial) : null);

    /// <summary>Reports a result of any shape. Trials may be told in any order, also after the run has finished.</summary>
    /// <exception cref="ArgumentException">The trial was told before or is another optimizer's, or the result has another shape than the options say.</exception>
    public void Tell(Trial trial, TrialResult result)
    {
        ArgumentNullException.ThrowIfNull(trial);
        lock (_gate)
        {
            if (_isRunning || trial.Run != _run || _run.Trials.Find(trial.Number) is not { State: TrialState.Running } open)
            {
                throw new ArgumentException("The trial has been told already, or is another optimizer's.");
            }

            _run.Tell(open, result);
            _run.Advance();
        }
    }

    private OptimizerStatus Run(Func<Trial, TrialResult> objective, bool reusesTrial, CancellationToken cancellation)
    {
        if (_options.Parallelism == 1)
        {
            return Hold(() => Evaluators.OneByOne(_run, objective, reusesTrial, cancellation), cancellation);
        }

        // More evaluations than cores only makes sense if they block, and then the thread pool would be slow to grow.
        var threads = _options.Parallelism > Environment.ProcessorCount ? TaskCreationOptions.LongRunning : TaskCreationOptions.None;
        return RunAsync(Start, cancellation).GetAwaiter().GetResult();

        Task<TrialResult> Start(Trial trial, CancellationToken _) => Task.Factory.StartNew(() => objective(trial), CancellationToken.None, threads, TaskScheduler.Default);
    }

    private T Use<T>(Func<T> use)
    {
        lock (_gate)
        {
            return _isRunning ? throw new InvalidOperationException("The optimizer is in the middle of a Run call.") : use();
        }
    }

    private T UseHistory<T>(Func<T> use) =>
        _options.KeepHistory ? Use(use) : throw new InvalidOperationException("No history was kept: set OptimizerOptions.KeepHistory.");

    private OptimizerStatus Hold(Action evaluate, CancellationToken cancellation)
    {
        return HoldAsync(EvaluateAsync, cancellation).GetAwaiter().GetResult();

        Task EvaluateAsync()
        {
            evaluate();
            return Task.CompletedTask;
        }
    }

    /// <summary>Gives one loop the run to itself, so that the loop needs no lock.</summary>
    private async Task<OptimizerStatus> HoldAsync(Func<Task> evaluate, CancellationToken cancellation)
    {
        Use(MarkRunning);
        _run.Cancellation = cancellation;
        try
        {
            try
            {
                await evaluate().ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The objective gave up on request. Its trial is offered again.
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

    private bool MarkRunning()
    {
        if (_run.Trials.Taken > 0)
        {
            throw new InvalidOperationException($"{_run.Trials.Taken} trials must be told before a Run call.");
        }

        return _isRunning = true;
    }
}
