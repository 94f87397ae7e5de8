using OrleansPso.Core.Analysis;
using OrleansPso.Core.Answers;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.InProcess;

/// <summary>A <see cref="LocalSwarm"/> with what the library adds to it: a clock, progress, a custom criterion and a history. Not thread-safe.</summary>
internal sealed class LocalRun(SwarmSetup setup, OptimizerOptions options, IReadOnlyList<ScoredTrial> known)
{
    private readonly LocalSwarm _swarm = new(setup, options.Parallelism, known);
    private readonly ResultReader _reader = new(options, setup.Shape);
    private readonly List<ScoredTrial> _history = [];
    private long? _started;
    private long _reportedIterations;
    private StopReason? _ownReason;

    public SearchSpace Space => setup.Space;

    /// <summary>That of the Run call under way.</summary>
    public CancellationToken Cancellation { get; set; }

    public StopReason? Stopped => _ownReason ?? Coordinator.Stopped;

    public TrialTable Trials => Coordinator.Trials;

    public IReadOnlyList<Sample> History => [.. InOrder.Select(trial => new Sample(setup, trial, []))];

    public IReadOnlyList<Sample> Front => [.. Answer.Front.Members.Select(member => new Sample(setup, member, Answer.EstimatesOf(member)))];

    private Coordinator Coordinator => _swarm.Coordinator;

    private AnswerSelector Answer => Coordinator.Answer;

    private IEnumerable<ScoredTrial> InOrder => setup.Mode == SwarmMode.Sync ? _history.Order(ScoredTrial.InOrder) : _history;

    private TimeSpan Elapsed => _started is { } started ? options.Clock.GetElapsedTime(started) : TimeSpan.Zero;

    public OptimizerStatus Status(bool cancelled = false) => new(setup, Coordinator, Stopped ?? (cancelled ? StopReason.Cancelled : null), Elapsed, known.Count);

    public Explanation Explain()
    {
        if (Answer.Best is not { } best)
        {
            return Explainer.OfNothing();
        }

        var evidence = new Evidence(setup, best);
        foreach (var trial in known.Concat(InOrder))
        {
            evidence.Add(trial.Point, trial.Outcome);
        }

        return new Explainer(evidence, Vocabulary.Plain(setup)) { ResidualCount = options.Residuals }.Explain();
    }

    /// <summary>The next trial to evaluate, valid until it is told or put back. Null if the run is over or waits for results.</summary>
    public OpenTrial? Ask()
    {
        if (_started is null || Coordinator.HasWave || _swarm.IsBroken)
        {
            _started ??= options.Clock.GetTimestamp();
            Advance();
        }

        CheckTime();
        var trial = _ownReason is null ? Coordinator.TakeTrial() : null;
        trial?.State = TrialState.Running;
        return trial;
    }

    /// <summary>What the user gets of a trial, with a point of their own.</summary>
    public Trial Describe(OpenTrial trial) => new(this, trial, [.. trial.Point]);

    /// <exception cref="ArgumentException">The result has the wrong shape. The trial then stays open.</exception>
    public void Tell(OpenTrial trial, in TrialResult result)
    {
        var outcome = _reader.OutcomeOf(result);
        Coordinator.Record(trial, outcome);
        if (options.KeepHistory)
        {
            _history.Add(new(trial.Id, [.. trial.Point], outcome));
        }
    }

    /// <summary>Takes every step that the results so far allow. Steps that find no new point can go on for long, so it heeds the time and a cancel.</summary>
    public void Advance()
    {
        ReportIteration();
        if (setup.Stop.Time is { } limit && Answer.RepeatsForTime(Elapsed, limit, Coordinator.Size) is { } repeats)
        {
            Answer.PlanRepeats(repeats);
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
