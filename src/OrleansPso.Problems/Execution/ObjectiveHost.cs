using System.Diagnostics;
using OrleansPso.Core.TestFunctions;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Execution.Attempts;
using OrleansPso.Problems.Execution.Commands;
using OrleansPso.Problems.Execution.Directories;
using OrleansPso.Problems.Execution.Processes;
using OrleansPso.Problems.Execution.Workers;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution;

/// <summary>Evaluates the points of one run on one machine. Thread-safe.</summary>
internal sealed class ObjectiveHost : IDisposable
{
    // Whatever made an attempt fail is unlikely to be over at once.
    private const double FirstRetrySeconds = 0.5;
    private const double RetryGrowth = 3;
    private const double LongestRetrySeconds = 30;

    private readonly Func<double[], Evaluation>? _compute;
    private readonly IObjectiveRunner? _runner;
    private readonly WorkDirectory _work;
    private readonly int _retries;
    private readonly CancellationTokenSource _disposal = new();

    /// <summary>Evaluations in progress, plus one until <see cref="Dispose"/>.</summary>
    private readonly CountdownEvent _users = new(1);
    private int _isDisposed;

    /// <param name="problem">What to evaluate.</param>
    /// <param name="runId">Part of every evaluation's id.</param>
    /// <param name="workDirectory">For this run and silo alone. It is created when first needed.</param>
    public ObjectiveHost(Problem problem, string runId, string workDirectory)
    {
        var (spec, scorer) = (problem.Objective, new Scorer(problem));
        (_work, _retries) = (new WorkDirectory(workDirectory, problem.Goal), spec.Retries);
        switch (spec.Kind)
        {
            case ObjectiveKind.Function:
                var function = BuiltInFunctions.Create(spec.Function!, problem.Space.Dimensions);
                _compute = point => scorer.Score(point, function.Evaluate(point));
                break;
            case ObjectiveKind.Expression:
                _compute = point => Compute(spec.Expression!, scorer, point);
                break;
            case ObjectiveKind.Command:
                _runner = new CommandRunner(problem, runId, _work, scorer);
                break;
            case ObjectiveKind.Worker or ObjectiveKind.Assembly:
                _runner = new WorkerPool(problem, _work, scorer);
                break;
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>Blocks until the point has a result, retries included.</summary>
    /// <exception cref="ObjectiveUnavailableException">This machine can't start the objective.</exception>
    /// <exception cref="OperationCanceledException">Thrown once all of the evaluation's processes have been ended.</exception>
    public Evaluation Evaluate(EvaluationId id, double[] point, CancellationToken cancellation) =>
        _compute?.Invoke(point) ?? Run(id, point, keepsFiles: true, cancellation).Evaluation;

    /// <summary>As <see cref="Evaluate"/>, only to see whether the objective works.</summary>
    public Evaluation Probe(EvaluationId id, double[] point, CancellationToken cancellation) =>
        _compute?.Invoke(point) ?? Run(id, point, keepsFiles: false, cancellation).Evaluation;

    /// <summary>Evaluates a point outside any iteration, for a person to look at.</summary>
    public ObjectiveTrace Trace(double[] point, CancellationToken cancellation)
    {
        if (_compute is not null)
        {
            return new ObjectiveTrace(_compute(point), null, "", "");
        }

        var (evaluation, transcript, _) = Run(default, point, keepsFiles: true, cancellation);
        return new ObjectiveTrace(evaluation, transcript.CommandLine, transcript.Stdout, transcript.Stderr);
    }

    /// <summary>Cancels evaluations in progress, ends the workers and removes every directory that is not kept.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isDisposed, 1) == 0)
        {
            _disposal.Cancel();
            _users.Signal();
            _users.Wait();
            _runner?.Dispose();
            _work.Dispose();
        }
    }

    private static TimeSpan WaitBefore(int attempt) => TimeSpan.FromSeconds(Math.Min(FirstRetrySeconds * Math.Pow(RetryGrowth, attempt - 2), LongestRetrySeconds));

    private static Evaluation Compute(Formula expression, Scorer scorer, double[] point)
    {
        try
        {
            return scorer.Score(point, expression.Evaluate(point));
        }
        catch (ExpressionException error)
        {
            return Evaluation.Failure($"The expression can't be computed: {error.Message}.");
        }
    }

    private Attempt Run(EvaluationId id, double[] point, bool keepsFiles, CancellationToken cancellation)
    {
        if (!_users.TryAddCount())
        {
            throw new OperationCanceledException(_disposal.Token);
        }

        try
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposal.Token);
            var last = RunWithRetries(id, point, either.Token);
            Folders.Remove(keepsFiles ? null : last.Directory);
            var evaluation = last.Evaluation with
            {
                Error = last.Evaluation.Error is { } cause ? last.Transcript.Explain(cause) : null,
                KeptDirectory = last.Directory is null || !keepsFiles ? null : _work.KeepOrRemove(last.Directory, id, last.Evaluation),
            };
            return last with { Evaluation = evaluation };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ObjectiveUnavailableException($"Can't write an evaluation's files under {_work.Root}: {error.Message}", error);
        }
        finally
        {
            _users.Signal();
        }
    }

    private Attempt RunWithRetries(EvaluationId id, double[] point, CancellationToken cancellation)
    {
        for (var number = 1; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var attempt = _runner!.Run(id, number, point, cancellation);
                if (attempt.Evaluation.Status == EvaluationStatus.Ok || number++ > _retries)
                {
                    return attempt;
                }

                Folders.Remove(attempt.Directory);
                cancellation.WaitHandle.WaitOne(WaitBefore(number));
            }
            catch (StrayStopSignalException)
            {
                // The attempt doesn't count. Unless the signal has cancelled the run, it is made again.
            }
        }
    }
}
