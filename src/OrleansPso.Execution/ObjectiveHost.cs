using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Attempts;
using OrleansPso.Execution.Commands;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Formulas;
using OrleansPso.Execution.Processes;
using OrleansPso.Execution.Scoring;
using OrleansPso.Execution.Slurm;
using OrleansPso.Execution.Workers;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Templates;

namespace OrleansPso.Execution;

/// <summary>Evaluates the points of one run on one machine. Thread-safe.</summary>
internal sealed class ObjectiveHost : IDisposable
{
    // Whatever made an attempt fail is unlikely to be over at once.
    private const double FirstRetrySeconds = 0.5;
    private const double RetryGrowth = 3;
    private const double LongestRetrySeconds = 30;

    private readonly CheapObjective? _cheap;
    private readonly IObjectiveRunner? _runner;
    private readonly WorkDirectory _work;
    private readonly Problem _problem;
    private readonly SlotNumbers _slots;
    private readonly CancellationTokenSource _disposal = new();

    /// <summary>Evaluations in progress, plus one until <see cref="Dispose"/>.</summary>
    private readonly CountdownEvent _users = new(1);
    private int _isDisposed;

    /// <param name="problem">What to evaluate.</param>
    /// <param name="runId">Part of every evaluation's id.</param>
    /// <param name="workDirectory">For this run and silo alone. It is created when first needed.</param>
    /// <param name="slots">Those of the silo, which all its runs share.</param>
    /// <param name="scheduler">Runs each attempt of a command as a job, in place of this machine.</param>
    public ObjectiveHost(Problem problem, string runId, string workDirectory, SlotNumbers? slots = null, IScheduler? scheduler = null)
    {
        _work = new WorkDirectory(workDirectory, problem.Goal);
        _problem = problem;
        _slots = slots ?? new();
        if (problem.Objective.IsCheap)
        {
            _cheap = new(problem);
        }
        else if (problem.Objective.Kind == ObjectiveKind.Command)
        {
            ICommandHost host = scheduler is null ? new LocalCommands(_work) : new BatchCommands(scheduler, runId, _work);
            _runner = new CommandRunner(problem, runId, host, new Scorer(problem));
        }
        else
        {
            _runner = new WorkerPool(problem, _work, new Scorer(problem));
        }
    }

    /// <inheritdoc cref="IObjectiveRunner.Delays"/>
    public IReadOnlyList<string> Delays => _runner?.Delays ?? [];

    /// <summary>Blocks until the point has a result, retries included.</summary>
    /// <exception cref="ObjectiveUnavailableException">This machine can't start the objective.</exception>
    /// <exception cref="OperationCanceledException">Thrown once all of the evaluation's processes have been ended.</exception>
    public Evaluation Evaluate(TrialId id, double[] point, CancellationToken cancellation) =>
        _cheap?.Compute(point) ?? Run(id, point, keepsFiles: true, cancellation).Evaluation;

    /// <summary>As <see cref="Evaluate"/>, only to see whether the objective works.</summary>
    public Evaluation Probe(TrialId id, double[] point, CancellationToken cancellation) =>
        _cheap?.Compute(point) ?? Run(id, point, keepsFiles: false, cancellation).Evaluation;

    /// <summary>Evaluates a point outside any iteration, for a person to look at.</summary>
    public ObjectiveTrace Trace(double[] point, CancellationToken cancellation)
    {
        if (_cheap is not null)
        {
            return new ObjectiveTrace(_cheap.Compute(point), null, "", "", []);
        }

        var last = Run(default, point, keepsFiles: true, cancellation);
        return new ObjectiveTrace(last.Evaluation, last.Transcript.CommandLine, last.Transcript.Stdout, last.Transcript.Stderr, last.Counts);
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

    /// <summary>A shuffle of the evaluations' places, so that no two of a run's first 10,000 iterations share one.</summary>
    private int SeedOf(TrialId id)
    {
        const int Seeds = 1 << 30;
        var place = ((id.Iteration * (SwarmLimits.Particles + 1)) + id.Particle) % Seeds;
        return 1 + Shuffle.PlaceOf((int)place, Seeds, _problem.Setup.RandomFor(RandomStream.Swarm, 0, Purpose.ProgramSeed));
    }

    private Attempt Run(TrialId id, double[] point, bool keepsFiles, CancellationToken cancellation)
    {
        if (!_users.TryAddCount())
        {
            throw new OperationCanceledException(_disposal.Token);
        }

        var values = new FieldValues(point, SeedOf(id), _slots.Take(), _problem.Objective.Cores);
        try
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, _disposal.Token);
            var last = RunWithRetries(id, values, either.Token);

            // The best result on a silo is not the answer under noise or with several goals, so only a check keeps its files.
            keepsFiles &= _problem.AnswersWithRecord || id == default || last.Evaluation.Status != TrialState.Ok;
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
            _slots.Return(values.Slot);
            _users.Signal();
        }
    }

    private Attempt RunWithRetries(TrialId id, FieldValues values, CancellationToken cancellation)
    {
        for (var number = 1; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var attempt = _runner!.Run(id, number, values, cancellation);
                if (attempt.Evaluation.Status == TrialState.Ok || number++ > _problem.Objective.Retries)
                {
                    return attempt;
                }

                Folders.Remove(attempt.Directory);
                cancellation.WaitHandle.WaitOne(WaitBefore(number));
            }
            catch (VoidAttemptException)
            {
                // Unless a signal has cancelled the run, it is made again.
            }
        }
    }
}
