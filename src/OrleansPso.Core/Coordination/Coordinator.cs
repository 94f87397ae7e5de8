using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// Owns a run's gBest, budget, cache and stop criteria: a state machine without I/O or a clock, and deterministic given its
/// batches of results and its changes of size. <see cref="SwarmStepper"/> takes it through each step.
/// </summary>
internal sealed class Coordinator
{
    private readonly SwarmSetup _setup;
    private readonly RunCounters _counters = new();
    private readonly MoveSchedule _schedule;
    private readonly IterationTracker _iterations;
    private readonly StopCriteria _criteria;
    private readonly ParticleQueue _wave = new();
    private readonly Confirmation? _confirmation;
    private Admission _admission;

    // Of the movers, those that have begun.
    private int _begun;

    /// <summary>The swarm is empty until it is resized. The limit only holds back requests; schedules run over the setup's own budget.</summary>
    public Coordinator(SwarmSetup setup, long? evaluationLimit)
    {
        _setup = setup;
        Best = new Incumbent(setup.Space.Dimensions, hasGoals: setup.Shape.HasSeveralGoals);
        Allocator = setup.CreateAllocator(Particles);
        _schedule = new MoveSchedule(setup, Particles);
        _admission = new Admission(setup, Particles, _counters, Best);
        _iterations = new IterationTracker(setup, Particles, Best);
        _confirmation = setup.Shape.IsNoisy ? new Confirmation(setup, Allocator, Best, _counters) : null;
        _criteria = new StopCriteria(setup, _counters, Best, Allocator, _confirmation) { EvaluationLimit = evaluationLimit };
    }

    /// <summary>gBest. It is up to date with every <see cref="Record"/>.</summary>
    public Incumbent Best { get; }

    public ParticleTable Particles { get; } = new();

    public Allocator Allocator { get; }

    public StepParameters Parameters => _iterations.Parameters;

    public int Size => Parameters.SwarmSize;

    /// <summary>The particles to move now, ascending. Empty from <see cref="Admit"/> until <see cref="Advance"/> or <see cref="Resize"/>.</summary>
    public ReadOnlySpan<int> Movers => _schedule.Idle.IsEmpty ? [] : _schedule.Idle[..MoverCount()];

    /// <summary>A wave is the whole swarm in sync mode, and whoever has an outcome in async mode.</summary>
    public bool HasWave => _admission.Answered.Count >= (_setup.Mode == SwarmMode.Sync ? Math.Max(1, Size) : 1);

    public long Evaluations => _counters.Evaluations;

    public long Failed => _counters.Failed;

    /// <summary>The iterations done, with one that the end of the run cut short.</summary>
    public long Iterations => _iterations.WholeIterations + (Stopped is not null && _iterations.Outcomes + _admission.Answered.Count > 0 ? 1 : 0);

    public StopReason? Stopped => _criteria.Reason ?? (_criteria.IsAtLimit && !HasWave && _wave.Count == 0 ? StopReason.Evaluations : null);

    /// <inheritdoc cref="StopCriteria.SetAside"/>
    public IEnumerable<StopReason> SetAside => _criteria.SetAside;

    /// <summary>Whether it was restored without its searches, so that it can only <see cref="StartOver"/>.</summary>
    public bool MustStartOver { get; private set; }

    /// <summary>
    /// Goes on from between two steps, with every open request offered again. A new limit that leaves evaluations to spend sets aside
    /// the criteria that were met. Throws <see cref="InvalidDataException"/> if the checkpoint is not one of this setup.
    /// </summary>
    public static Coordinator Restore(SwarmSetup setup, IReadOnlyList<Snapshot> checkpoint, long? evaluationLimit)
    {
        var coordinator = new Coordinator(setup, evaluationLimit);
        try
        {
            coordinator.Read(Release1Checkpoint.Upgrade(checkpoint, setup).ToLookup(section => section.Name));
            return coordinator;
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException or OverflowException or IndexOutOfRangeException or ArgumentException)
        {
            throw new InvalidDataException("The checkpoint is damaged.", error);
        }
    }

    /// <summary>Everything but the cache. Valid between two steps.</summary>
    public IReadOnlyList<Snapshot> Save() =>
    [
        Sections.Counters.Save(_counters.Write),
        Sections.Best.Save(Best.Write),
        Sections.Iterations.Save(_iterations.Write),
        Sections.Schedule.Save(_schedule.Write),
        Sections.Requests.Save(_admission.Write),
        Sections.Stop.Save(_criteria.Write),
        .. _confirmation is null ? [] : (Snapshot[])[Sections.Confirmation.Save(_confirmation.Write)],
        .. Sections.FrontMark.SaveAll(_criteria.FrontMark is { } mark ? [mark] : [], 1),
        .. Sections.Front.SaveAll(Best.Front?.Members.Order(Solution.InOrder) ?? Enumerable.Empty<Solution>(), _setup.Space.Dimensions),
        .. Sections.Particles.SaveAll(Particles.All.ToArray().OfType<ParticleState>(), _setup.Space.Dimensions),
        .. Allocator.Save(),
    ];

    /// <summary>Between two steps. A sync swarm is sized once.</summary>
    public void Resize(int size)
    {
        Particles.Grow(size);
        _admission.Grow();
        _schedule.Resize(size, Parameters.Iteration);
        _iterations.Resize(size);
        Allocator.Resize(size);
    }

    /// <summary>Goes on from a journal that this coordinator can't step through. Every open request is given up, and the cache is empty.</summary>
    public void StartOver(JournalSummary journal)
    {
        (_counters.Evaluations, _counters.Failed, MustStartOver) = (journal.Evaluations, journal.Failed, false);
        var lastId = Math.Max(journal.LastId, _admission.Requests.LastId);
        _admission = new Admission(_setup, Particles, _counters, Best) { Requests = { LastId = lastId } };
        _admission.Grow();
        _schedule.StartOver(journal.LastIteration + 1);
        _iterations.StartOver(journal.Iterations);
        _confirmation?.Plan(0);
        BeginWith(journal.Known, [.. journal.Known.Select(result => Observation.At(_setup.Space, result.Point, result.Outcome))]);
    }

    /// <summary>Before the first step: takes points that have succeeded before, distinct unless the run is noisy. They count as of iteration 0.</summary>
    public void Import(IReadOnlyList<EarlierResult> results)
    {
        foreach (var (point, outcome) in results)
        {
            Remember(Fingerprint.Of(point), outcome.Fitness);
            Best.Offer(0, 0, point, outcome);
        }

        _counters.Surplus -= results.Count;
        BeginWith(results, EarlierResults.ForSearches(_setup.Space, results));
    }

    /// <summary>Between two steps: puts a new result in the place of a failure that its particle has long accepted. Returns whether it is the new best.</summary>
    public bool Replace(long iteration, int particle, double[] point, in Outcome outcome)
    {
        if (outcome.Fitness.IsFailed)
        {
            return false;
        }

        _counters.Failed--;
        _admission.Correct(Fingerprint.Of(point), outcome.Fitness);
        _confirmation?.Note(point, outcome, isOwn: false);
        Allocator.Share(Observation.At(_setup.Space, point, outcome));
        return Best.Offer(iteration, particle, point, outcome);
    }

    /// <summary>To be called once for each of <see cref="Movers"/>, in their order.</summary>
    public Mover BeginMove(int particle)
    {
        var mover = _schedule.Begin(particle);
        if (_confirmation is null)
        {
            return mover;
        }

        var movesLeft = Math.Min(_criteria.EvaluationLimit - Evaluations - _admission.Requests.Open ?? long.MaxValue, MovesInIterationsLeft()) - _begun++;
        return movesLeft > 0 && _confirmation.NextPoint(movesLeft, Size) is { } target ? mover with { Start = -1, Target = target } : mover;
    }

    /// <inheritdoc cref="Confirmation.PlanFor"/>
    public long? ConfirmationFor(TimeSpan elapsed, TimeSpan? limit) => _confirmation?.PlanFor(elapsed, limit, Size);

    /// <summary>Between two steps. Only whoever has a clock knows when a noisy run with a time limit must confirm its leaders.</summary>
    public void PlanConfirmation(long draws) => _confirmation?.Plan(draws);

    public void Moved(ParticleState state, NeighborhoodId neighborhood)
    {
        Particles[state.Index] = state;
        _schedule.Moved(state.Index, neighborhood);
    }

    /// <summary>Refills the cache of a restored run. It must know the movers' points before <see cref="Admit"/>.</summary>
    public void Remember(Fingerprint point, Fitness fitness) => _admission.Remember(point, fitness);

    public void ForgetCache() => _admission.ForgetCache();

    /// <summary>Each mover's point is rejected, answered from the cache, made to wait for its twin, or given a request.</summary>
    public void Admit()
    {
        var movers = Movers;
        _admission.Admit(movers);
        _schedule.Depart(movers.Length);
        _begun = 0;
    }

    /// <summary>A particle whose point is to be evaluated. Never more than the limit allows, and none once stopped.</summary>
    public bool TryTakeRequest(out int particle)
    {
        particle = -1;
        var isSpent = _counters.Evaluations + _admission.Requests.Taken >= _criteria.EvaluationLimit;
        return !isSpent && _criteria.Reason is null && _admission.Requests.TryTake(out particle);
    }

    /// <summary>The id of the evaluation that a particle waits for, and the neighborhood that sent it there.</summary>
    public (long Id, NeighborhoodId Neighborhood) RequestOf(int particle) => (_admission.Requests.IdOf(particle), _schedule.MovedIn(particle)!);

    /// <summary>The result for a request that was taken. It still counts after the run has stopped. Returns whether it is the new best.</summary>
    public bool Record(int particle, in Outcome outcome) => _admission.Record(particle, outcome);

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

    public ref readonly Outcome OutcomeOf(int particle) => ref _admission.OutcomeOf(particle);

    /// <summary>To be called in the order of the wave.</summary>
    public void Accepted(ParticleState state)
    {
        Particles[state.Index] = state;
        Allocator.Note(state, OutcomeOf(state.Index), _schedule.MovedIn(state.Index)!);
        _confirmation?.Note(state.Point, OutcomeOf(state.Index), isOwn: _schedule.MovedIn(state.Index) == Confirmation.Id);
    }

    /// <summary>Ends a wave: adapts, checks the stop criteria, and sets the parameters and the movers.</summary>
    public void Advance()
    {
        var outcomes = _wave.Count;
        _schedule.Return(_wave.Entries);
        _wave.Drop(outcomes);
        if (_iterations.EndWave(outcomes, _counters.Evaluations))
        {
            _criteria.EndIteration();
        }

        _criteria.Check(_iterations.WholeIterations, Size, awaitsResults: _admission.Requests.Open > 0);
    }

    /// <summary>In async mode, particles are held back once those under way are enough to finish the last iteration.</summary>
    private int MoverCount() => (int)Math.Clamp(MovesInIterationsLeft(), 0, _schedule.Idle.Length);

    private long MovesInIterationsLeft() => _criteria.IterationLimit is { } limit
        ? (Math.Clamp(limit - _iterations.WholeIterations, 0, int.MaxValue) * Size) - _iterations.Outcomes - _schedule.UnderWay
        : long.MaxValue;

    private void BeginWith(IReadOnlyList<EarlierResult> results, IReadOnlyList<Observation> forSearches)
    {
        foreach (var (point, outcome) in results)
        {
            _confirmation?.Note(point, outcome, isOwn: false);
        }

        Allocator.StartOver(forSearches);
        _criteria.Check(_iterations.WholeIterations, Size, awaitsResults: false);
    }

    private void Read(ILookup<string, Snapshot> checkpoint)
    {
        Sections.Counters.Restore(checkpoint, _counters.Read);
        Sections.Best.Restore(checkpoint, Best.Read);
        Sections.Iterations.Restore(checkpoint, _iterations.Read);
        Sections.Schedule.Restore(checkpoint, _schedule.Read);
        if (Best.Answer.Point.Length != _setup.Space.Dimensions)
        {
            throw new InvalidDataException("The checkpoint holds a swarm of other variables than the problem's.");
        }

        Sections.Particles.RestoreAll(checkpoint, ParticleState.Read, state => Particles[state.Index] = state);
        Sections.Front.RestoreAll(checkpoint, Solution.Read, member => Best.Front?.Add(member));
        Sections.FrontMark.RestoreAll(checkpoint, FrontMark.Read, mark => _criteria.FrontMark = mark);
        if (_confirmation is not null)
        {
            Sections.Confirmation.Restore(checkpoint, _confirmation.Read);
        }

        _admission.Grow();
        Sections.Requests.Restore(checkpoint, _admission.Read);
        Sections.Stop.Restore(checkpoint, _criteria.Read);
        MustStartOver = !Allocator.Restore(checkpoint);
        Allocator.Resize(Size);
    }
}
