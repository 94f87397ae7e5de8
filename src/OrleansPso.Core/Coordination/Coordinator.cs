using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// Steps a run: a state machine without I/O or a clock, and deterministic given the batches of results. Its driver loops:
/// <code>
/// while Stopped is null:
///   for each of Movers: move it; Moved(state)
///   Admit()
///   while not HasWave and Stopped is null: take tickets; Record a batch of results, in any order
///   for each of TakeWave(): let it accept OutcomeOf(particle); update its neighborhoods; Accepted(state)
///   Advance()
/// </code>
/// A wave is the whole swarm in sync mode, and whoever has an outcome in async mode.
/// </summary>
internal sealed class Coordinator
{
    private const int FormatVersion = 1;

    private readonly SwarmSetup _setup;
    private readonly RunCounters _counters;
    private readonly Admission _admission;
    private readonly IterationTracker _iterations;
    private readonly StopCriteria _criteria;
    private readonly ParticleQueue _idle;
    private readonly ParticleQueue _wave;

    /// <summary>The limit only gates tickets; schedules run over the setup's own budget.</summary>
    public Coordinator(SwarmSetup setup, long? evaluationLimit)
    {
        _setup = setup;
        _counters = new RunCounters(setup.Space.Dimensions);
        _admission = new Admission(setup, _counters);
        _iterations = new IterationTracker(setup);
        _criteria = new StopCriteria(setup, _counters) { EvaluationLimit = evaluationLimit };
        _wave = new ParticleQueue(setup.Particles);
        _idle = new ParticleQueue(setup.Particles);
        for (var particle = 0; particle < setup.Particles; particle++)
        {
            _idle.Add(particle);
        }
    }

    public StepParameters StepParameters => _iterations.StepParameters;

    /// <summary>The particles to move now, ascending. Empty from <see cref="Admit"/> until <see cref="Advance"/>.</summary>
    public ReadOnlySpan<int> Movers => _idle.Entries[..MoverCount()];

    public bool HasWave => _admission.Answered.Count >= (_setup.Mode == SwarmMode.Sync ? _setup.Particles : 1);

    public long Evaluations => _counters.Evaluations;

    public long Failed => _counters.Failed;

    /// <summary>The iterations done, with one that the end of the run cut short.</summary>
    public long Iterations => _iterations.WholeIterations + (Stopped is not null && _iterations.Outcomes + _admission.Answered.Count > 0 ? 1 : 0);

    /// <summary>gBest. It is up to date with every <see cref="Record"/>.</summary>
    public Incumbent Best => _counters.Best;

    /// <summary>The rejected point that came closest to meeting the constraints over variables, or null if none was rejected.</summary>
    public Incumbent? LeastViolating => _counters.LeastViolating.Exists ? _counters.LeastViolating : null;

    public StopReason? Stopped => _criteria.Reason ?? (_criteria.IsAtLimit && !HasWave && _wave.Count == 0 ? StopReason.Evaluations : null);

    /// <summary>Whether the run has stopped, for any reason, with every evaluation failed.</summary>
    public bool NothingSucceeds => Stopped is not null && _counters.AllFailed;

    /// <summary>
    /// Goes on from the top of the loop, with every open ticket offered again. A new limit that leaves evaluations to spend sets aside
    /// the criteria that were met. Throws <see cref="InvalidDataException"/> if the checkpoint is not one of this setup.
    /// </summary>
    public static Coordinator Restore(SwarmSetup setup, byte[] checkpoint, long? evaluationLimit)
    {
        var coordinator = new Coordinator(setup, evaluationLimit);
        using var reader = new BinaryReader(new MemoryStream(checkpoint));
        try
        {
            coordinator.Read(reader);
            return coordinator;
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException or OverflowException or IndexOutOfRangeException)
        {
            throw new InvalidDataException("The checkpoint is damaged.", error);
        }
    }

    /// <summary>Everything but the cache. Valid between <see cref="Admit"/> and <see cref="TakeWave"/>, and after <see cref="Advance"/>.</summary>
    public byte[] Save()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(FormatVersion);
        writer.Write(_setup.Particles);
        writer.Write(_setup.Space.Dimensions);
        _counters.Write(writer);
        _admission.Write(writer);
        _iterations.Write(writer);
        _criteria.Write(writer);
        _idle.Write(writer);
        return stream.ToArray();
    }

    public void Moved(ParticleState state) => _admission.Moved[state.Index] = state;

    /// <summary>Refills the cache of a restored run. It must know the movers' points before <see cref="Admit"/>.</summary>
    public void Remember(Fingerprint point, Fitness fitness) => _admission.Remember(point, fitness);

    public void ForgetCache() => _admission.ForgetCache();

    /// <summary>Each mover's point is rejected, answered from the cache, made to wait for its twin, or given a ticket.</summary>
    public void Admit()
    {
        var movers = Movers;
        _admission.Admit(movers);
        _idle.Drop(movers.Length);
    }

    /// <summary>A particle whose <see cref="MovedState"/> is to be evaluated. Never more than the limit allows, and none once stopped.</summary>
    public bool TryTakeTicket(out int particle)
    {
        particle = -1;
        var isSpent = _counters.Evaluations + _admission.Tickets.Taken >= _criteria.EvaluationLimit;
        return !isSpent && _criteria.Reason is null && _admission.Tickets.TryTake(out particle);
    }

    /// <summary>Null unless the particle has moved and not yet accepted. A particle is restored from this, or else from its accepted state.</summary>
    public ParticleState? MovedState(int particle) => _admission.Moved[particle];

    /// <summary>What neighborhoods are restored from.</summary>
    public ParticleState? AcceptedState(int particle) => _iterations.Accepted[particle];

    /// <summary>The result for a ticket that was taken. It still counts after the run has stopped.</summary>
    public void Record(int particle, Fitness fitness, double[]? constraints) => _admission.Record(particle, fitness, constraints);

    /// <summary>An evaluation that matches no ticket. It counts, and is cached.</summary>
    public void CountStray(Fingerprint point, Fitness fitness)
    {
        _counters.CountStray(fitness);
        Remember(point, fitness);
    }

    /// <summary>The particles that are to accept their outcomes now, ascending; none unless <see cref="HasWave"/>.</summary>
    public ReadOnlySpan<int> TakeWave()
    {
        if (HasWave)
        {
            _admission.Answered.MoveTo(_wave);
            _wave.Sort();
        }

        return _wave.Entries;
    }

    public Outcome OutcomeOf(int particle) => _admission.Outcomes[particle];

    /// <summary>To be called in the order of the wave.</summary>
    public void Accepted(ParticleState state)
    {
        _admission.Moved[state.Index] = null;
        _iterations.Observe(state, _admission.Outcomes[state.Index]);
    }

    /// <summary>Ends a wave: adapts, checks the stop criteria, and sets the parameters and the movers. Does nothing after an empty one.</summary>
    public void Advance()
    {
        if (_wave.Count == 0)
        {
            return;
        }

        _wave.MoveTo(_idle);
        _idle.Sort();
        if (_iterations.EndWave(_counters.Evaluations))
        {
            _criteria.EndIteration();
        }

        _criteria.Check(_iterations.WholeIterations, awaitsResults: _admission.Tickets.Open > 0);
    }

    /// <summary>In async mode, particles are held back once those under way are enough to finish the last iteration.</summary>
    private int MoverCount()
    {
        var iterationsLeft = Math.Clamp((_criteria.IterationLimit ?? long.MaxValue) - _iterations.WholeIterations, 0, 2);
        var underWay = _setup.Particles - _idle.Count;
        return (int)Math.Clamp((iterationsLeft * _setup.Particles) - _iterations.Outcomes - underWay, 0, _idle.Count);
    }

    private void Read(BinaryReader reader)
    {
        if (reader.ReadInt32() is not FormatVersion and var version)
        {
            throw new InvalidDataException($"The checkpoint has format {version}, but this release reads format {FormatVersion}.");
        }

        if (reader.ReadInt32() != _setup.Particles || reader.ReadInt32() != _setup.Space.Dimensions)
        {
            throw new InvalidDataException("The checkpoint holds a swarm of another size than the problem's.");
        }

        _counters.Read(reader);
        _admission.Read(reader);
        _iterations.Read(reader);
        _criteria.Read(reader);
        _idle.Read(reader);
    }
}
