using OrleansPso.Core.Analysis;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.InProcess;

/// <summary>A <see cref="LocalSwarm"/> with what the library adds to it: a clock, progress, a custom criterion and a history. Not thread-safe.</summary>
internal sealed class LocalRun(SwarmSetup setup, OptimizerOptions options, IReadOnlyList<EarlierResult> known)
{
    private readonly LocalSwarm _swarm = new(setup, options.Parallelism, known);
    private readonly Queue<ParticleState> _returned = new();
    private readonly List<(Solution Solution, Outcome Outcome)> _history = [];
    private long? _started;
    private long _reportedIterations;
    private StopReason? _ownReason;

    /// <summary>How many numbers an evaluation reports beside its value: the constraints over outputs, and then the residuals or the goals.</summary>
    public int VectorLength => setup.Shape.Constraints + options.Residuals + options.Goals.Count;

    /// <summary>That of the Run call under way.</summary>
    public CancellationToken Cancellation { get; set; }

    public StopReason? Stopped => _ownReason ?? Coordinator.Stopped;

    public IReadOnlyList<Sample> History => [.. InOrder.Select(each => new Sample(setup, each.Solution))];

    /// <summary>By the first goal, the best first.</summary>
    public IReadOnlyList<Sample> Front =>
        [.. (Coordinator.Best.Front?.Members ?? []).OrderBy(member => member.Fitness.Value).ThenBy(member => member, Solution.InOrder).Select(member => new Sample(setup, member))];

    private Coordinator Coordinator => _swarm.Coordinator;

    private IEnumerable<(Solution Solution, Outcome Outcome)> InOrder => setup.Mode == SwarmMode.Sync ? _history.OrderBy(each => each.Solution, Solution.InOrder) : _history;

    private TimeSpan Elapsed => _started is { } started ? options.Clock.GetElapsedTime(started) : TimeSpan.Zero;

    public OptimizerStatus Status(bool cancelled = false) => new(setup, Coordinator, Stopped ?? (cancelled ? StopReason.Cancelled : null), Elapsed, known.Count);

    public Explanation Explain()
    {
        if (!Coordinator.Best.IsEvaluated)
        {
            return Explainer.OfNothing();
        }

        var evidence = new Evidence(setup, Coordinator.Best.Answer);
        known.Select(result => (result.Point, result.Outcome)).Concat(InOrder.Select(each => (each.Solution.Point, each.Outcome))).ToList().ForEach(each => evidence.Add(each.Point, each.Outcome));
        return new Explainer(evidence, Vocabulary.Plain(setup)) { ResidualCount = options.Residuals }.Explain();
    }

    /// <summary>The next point to evaluate, valid until it is told or returned. Null if the run is over or waits for results.</summary>
    public ParticleState? Ask()
    {
        if (_started is null || Coordinator.HasWave || _swarm.IsBroken)
        {
            _started ??= options.Clock.GetTimestamp();
            Advance();
        }

        CheckTime();
        if (_returned.Count > 0 && Stopped is null)
        {
            return _returned.Dequeue();
        }

        return _ownReason is null && Coordinator.TryTakeRequest(out var particle) ? Coordinator.Particles[particle] : null;
    }

    /// <summary>Takes back a point that was not evaluated after all, to offer it again.</summary>
    public void Return(ParticleState state) => _returned.Enqueue(state);

    /// <summary>Records a result. The run takes ownership of <paramref name="vector"/>, whose residuals or goals, if any, make the value.</summary>
    public void Tell(ParticleState state, double value, double[]? vector = null)
    {
        var outcome = vector is null ? Outcome.Of(Fitness.Of(setup.Goal, value, 0)) : OutcomeOf(value, vector);
        Coordinator.Record(state.Index, outcome);
        if (options.KeepHistory)
        {
            _history.Add((new(state.Iteration, state.Index, [.. state.Point], outcome.Fitness, setup.Shape.HasSeveralGoals && outcome.IsSuccess ? [.. outcome.Goals] : null), outcome));
        }
    }

    /// <summary>Takes every step that the results so far allow. Steps that find no new point can go on for long, so it heeds the time and a cancel.</summary>
    public void Advance()
    {
        ReportIteration();
        if (setup is { Shape.IsNoisy: true, Stop.Time: { } limit } && Coordinator.ConfirmationFor(Elapsed, limit) is { } draws)
        {
            Coordinator.PlanConfirmation(draws);
        }

        while (_ownReason is null && _swarm.Step())
        {
            ReportIteration();
            if (Coordinator.HasWave && (CheckTime() || Cancellation.IsCancellationRequested))
            {
                return;
            }
        }
    }

    private Outcome OutcomeOf(double value, double[] vector)
    {
        var constraints = vector.AsSpan(0, setup.Shape.Constraints);
        var rest = vector.AsSpan(setup.Shape.Constraints);
        return setup.Shape.HasResiduals ? setup.Shape.OutcomeOf([], constraints, rest) : setup.Shape.OutcomeOf(rest.IsEmpty ? [value] : rest, constraints);
    }

    private bool CheckTime()
    {
        if (setup.Stop.Time is { } time && Stopped is null && Elapsed >= time)
        {
            _ownReason = StopReason.Time;
        }

        return _ownReason is not null;
    }

    private void ReportIteration()
    {
        if (options is { Progress: null, StopWhen: null } || Coordinator.Iterations == _reportedIterations)
        {
            return;
        }

        _reportedIterations = Coordinator.Iterations;
        var status = Status();
        options.Progress?.Invoke(status);
        if (status.StopReason is null && options.StopWhen?.Invoke(status) == true)
        {
            _ownReason = StopReason.Custom;
        }
    }
}
