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
    private readonly List<Sample> _history = [];
    private long? _started;
    private long _reportedIterations;
    private StopReason? _ownReason;

    /// <summary>How many numbers an evaluation reports beside its value: the constraints over outputs, and then the residuals.</summary>
    public int VectorLength => setup.OutputConstraintCount + options.Residuals;

    /// <summary>That of the Run call under way.</summary>
    public CancellationToken Cancellation { get; set; }

    public StopReason? Stopped => _ownReason ?? Coordinator.Stopped;

    public IReadOnlyList<Sample> History =>
        setup.Mode == SwarmMode.Sync ? [.. _history.OrderBy(sample => (sample.Iteration, sample.Particle))] : [.. _history];

    private Coordinator Coordinator => _swarm.Coordinator;

    private TimeSpan Elapsed => _started is { } started ? options.Clock.GetElapsedTime(started) : TimeSpan.Zero;

    public OptimizerStatus Status(bool cancelled = false) => new(setup, Coordinator, Stopped ?? (cancelled ? StopReason.Cancelled : null), Elapsed, known.Count);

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

    /// <summary>Records a result. The run takes ownership of <paramref name="vector"/>, whose residuals, if any, make the value.</summary>
    public void Tell(ParticleState state, double value, double[]? vector = null)
    {
        var (constraints, residuals) = (vector, (double[]?)null);
        if (setup.HasResiduals && vector is not null)
        {
            var count = setup.OutputConstraintCount;
            (value, constraints, residuals) = (Residuals.SumOfSquares(vector.AsSpan(count)), count > 0 ? vector[..count] : null, Residuals.Sketch(vector.AsSpan(count)));
        }

        var fitness = Fitness.Of(setup.Goal, value, constraints);
        Coordinator.Record(state.Index, fitness, fitness.IsFailed ? null : constraints, fitness.IsFailed ? null : residuals);
        if (options.KeepHistory)
        {
            _history.Add(new Sample(setup, state.Iteration, state.Index, state.Point, fitness));
        }
    }

    /// <summary>Takes every step that the results so far allow. Steps that find no new point can go on for long, so it heeds the time and a cancel.</summary>
    public void Advance()
    {
        ReportIteration();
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
