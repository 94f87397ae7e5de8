using OrleansPso.Core.Answers;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// Owns a run's trials, answer, budget, cache and stop criteria: a state machine without I/O or a clock, and deterministic given its
/// batches of results and its changes of size. <see cref="SwarmStepper"/> takes it through each step.
/// </summary>
internal sealed class Coordinator
{
    private static readonly CheckpointSection CountersSection = new("counters", 1);
    private static readonly CheckpointSection IterationsSection = new("iterations", 1);
    private static readonly CheckpointSection ScheduleSection = new("schedule", 1);
    private static readonly CheckpointSection AdmissionSection = new("requests", 1);
    private static readonly CheckpointSection OutsideTrialsSection = new("outside-trials", 1);
    private static readonly CheckpointSection StopSection = new("stop", 1);
    private static readonly CheckpointSection FrontMarkSection = new("front-mark", 1);
    private static readonly CheckpointSection ParticlesSection = new("particles", 1);

    private readonly SwarmSetup _setup;
    private readonly RunCounters _counters = new();
    private readonly MoveSchedule _schedule;
    private readonly Admission _admission;
    private readonly IterationTracker _iterations;
    private readonly StopCriteria _criteria;
    private readonly ParticleQueue _wave = new();
    private readonly Func<long> _countMovesLeft;

    // Of the movers, those that have begun.
    private int _begun;

    /// <summary>The swarm is empty until it is resized. The limit only holds back trials; schedules run over the setup's own budget.</summary>
    public Coordinator(SwarmSetup setup, long? evaluationLimit)
    {
        _setup = setup;
        _countMovesLeft = CountMovesLeft;
        Allocator = setup.CreateAllocator(Particles);
        Answer = AnswerSelector.For(setup, _counters, () => Allocator.Leaders);
        _schedule = new MoveSchedule(setup, Particles);
        _admission = new Admission(setup, Particles, _schedule, Trials, _counters, Answer);
        _iterations = new IterationTracker(setup, Particles, Answer.Results);
        _criteria = new StopCriteria(setup, _counters, Answer, Allocator) { EvaluationLimit = evaluationLimit };
    }

    public TrialTable Trials { get; } = new();

    /// <summary>It is up to date with every result that is recorded.</summary>
    public AnswerSelector Answer { get; }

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
    public long Iterations
    {
        get
        {
            var isCutShort = Stopped is not null && _iterations.Outcomes + _admission.Answered.Count > 0;
            return _iterations.WholeIterations + (isCutShort ? 1 : 0);
        }
    }

    public StopReason? Stopped => _criteria.Reason ?? (_criteria.IsAtLimit && !HasWave && _wave.Count == 0 ? StopReason.Evaluations : null);

    /// <inheritdoc cref="StopCriteria.SetAside"/>
    public IEnumerable<StopReason> SetAside => _criteria.SetAside;

    /// <summary>Whether it was restored without its searches, so that it can only <see cref="StartOver"/>.</summary>
    public bool MustStartOver { get; private set; }

    /// <summary>
    /// Goes on from between two steps, with every open trial proposed again. A new limit that leaves evaluations to spend sets aside
    /// the criteria that were met. Throws <see cref="InvalidDataException"/> if the checkpoint is not one of this setup.
    /// </summary>
    public static Coordinator Restore(SwarmSetup setup, IReadOnlyList<Snapshot> checkpoint, long? evaluationLimit)
    {
        var coordinator = new Coordinator(setup, evaluationLimit);
        try
        {
            coordinator.Read(checkpoint.ToLookup(section => section.Name));
            return coordinator;
        }
        catch (Exception error) when (BinaryFormat.IsDamage(error))
        {
            throw new InvalidDataException("The checkpoint is damaged.", error);
        }
    }

    /// <summary>Everything but the cache and the retries. Valid between two steps.</summary>
    public IReadOnlyList<Snapshot> Save()
    {
        var itemsInEach = SwarmLimits.ItemsAtOnce(_setup.Space.Dimensions);
        var outside = Trials.InOrder().Where(trial => trial.Origin == TrialOrigin.Outside).Select(trial => new ProposedTrial(trial.Id, trial.Point));
        return
        [
            CountersSection.Save(_counters.Write),
            .. Answer.Save(),
            IterationsSection.Save(_iterations.Write),
            ScheduleSection.Save(_schedule.Write),
            .. OutsideTrialsSection.SaveAll(outside, itemsInEach),
            AdmissionSection.Save(_admission.Write),
            StopSection.Save(_criteria.Write),
            .. FrontMarkSection.SaveAll(_criteria.FrontMark is { } mark ? [mark] : [], itemsInEach),
            .. ParticlesSection.SaveAll(Particles.All.ToArray().OfType<ParticleState>(), itemsInEach),
            .. Allocator.Save(),
        ];
    }

    /// <summary>Between two steps. A sync swarm is sized once.</summary>
    public void Resize(int size)
    {
        Particles.Grow(size);
        _admission.Grow();
        _schedule.Resize(size, Parameters.Iteration);
        _iterations.Resize(size);
        Allocator.Resize(size);
    }

    /// <summary>
    /// Goes on from a journal that this coordinator can't step through. Its particles give up their trials, and the cache is empty.
    /// The answer must have been told of the results since the checkpoint.
    /// </summary>
    public void StartOver(JournalSummary journal)
    {
        MustStartOver = false;
        _counters.SkipTo(journal.Evaluations, journal.Failed);
        _admission.AbandonAll();
        Trials.LastNumber = journal.LastTrial;
        foreach (var trial in journal.Unfinished)
        {
            _admission.AdmitFromOutside(trial);
        }

        _schedule.StartOver(journal.LastIteration + 1);
        _iterations.StartOver(journal.Iterations);
        BeginSearchesWith([.. journal.Known.Select(result => Observation.At(_setup.Space, result.Point, result.Outcome))]);
    }

    /// <summary>Before the first step: takes trials that have succeeded in earlier runs. They are distinct unless the run is noisy.</summary>
    public void Import(IReadOnlyList<ScoredTrial> results)
    {
        foreach (var result in results)
        {
            Remember(Fingerprint.Of(result.Point), result.Fitness);
            TellAnswer(result);
            Trials.LastNumber = Math.Max(Trials.LastNumber, result.Id.Number);
        }

        _counters.CountImports(results.Count);
        BeginSearchesWith(EarlierResults.ForSearches(_setup.Space, results));
    }

    /// <summary>Tells the answer of a result that no particle accepts.</summary>
    public void TellAnswer(ScoredTrial result)
    {
        Answer.Note(result.Point, result.Outcome, movedIn: null);
        Answer.Offer(result.Id, result.Point, result.Outcome);
    }

    /// <summary>Between two steps: gives the open trials the numbers after one. It empties the cache.</summary>
    public void RenumberAfter(long number)
    {
        Trials.RenumberAfter(number);
        ForgetCache();
    }

    /// <summary>To be called once for each of <see cref="Movers"/>, in their order.</summary>
    public Mover BeginMove(int particle)
    {
        var mover = _schedule.Begin(particle);
        var target = Answer.NextRepeat(_countMovesLeft, Size);
        _begun++;
        return target is null ? mover : mover with { Start = -1, Target = target };
    }

    public void Moved(ParticleState state, NeighborhoodId neighborhood)
    {
        Particles[state.Index] = state;
        _schedule.Moved(state.Index, neighborhood);
    }

    /// <summary>Refills the cache of a restored run. It must know the movers' points before <see cref="Admit"/>.</summary>
    public void Remember(Fingerprint point, Fitness fitness) => _admission.Remember(point, fitness);

    public void ForgetCache() => _admission.ForgetCache();

    /// <summary>Each mover's point is rejected, answered from the cache, made to wait for its twin, or proposed as a trial.</summary>
    public void Admit()
    {
        var movers = Movers;
        _admission.Admit(movers);
        _schedule.Depart(movers.Length);
        _begun = 0;
    }

    /// <summary>The next trial to evaluate. Never more than the limit allows, and none once stopped.</summary>
    public OpenTrial? TakeTrial()
    {
        var isSpent = _counters.Evaluations + Trials.Taken >= _criteria.EvaluationLimit;
        return isSpent || _criteria.Reason is not null ? null : Trials.Take();
    }

    /// <summary>The result of a trial that was taken, or is a retry. It still counts after the run has stopped.</summary>
    public void Record(OpenTrial trial, in Outcome outcome) => Record(trial, outcome, trial.Id);

    /// <summary>The same for a stored result, whose number stands even if an older release gave its trial another.</summary>
    public void Record(OpenTrial trial, in Outcome outcome, TrialId storedId)
    {
        Trials.Close(trial, outcome.Fitness.IsFailed ? TrialState.Failed : TrialState.Ok);
        if (trial.Origin != TrialOrigin.Retry)
        {
            _counters.CountEvaluation(outcome.Fitness);
            _admission.Settle(trial, outcome);
        }
        else if (outcome.Fitness.IsFailed)
        {
            return;
        }
        else
        {
            _counters.CountSuccessfulRetry();
            _admission.Correct(Fingerprint.Of(trial.Point), outcome.Fitness);
        }

        if (trial.Origin == TrialOrigin.Particle)
        {
            // The searches hear of it when its particle accepts it.
            Answer.Offer(storedId, trial.Point, outcome);
            return;
        }

        TellAnswer(new(storedId, trial.Point, outcome));
        Allocator.Share(Observation.At(_setup.Space, trial.Point, outcome));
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

    public ref readonly Outcome OutcomeOf(int particle) => ref _admission.OutcomeOf(particle);

    /// <summary>To be called in the order of the wave.</summary>
    public void Accepted(ParticleState state)
    {
        Particles[state.Index] = state;
        var neighborhood = _schedule.MovedIn(state.Index)!;
        Allocator.Note(state, OutcomeOf(state.Index), neighborhood);
        Answer.Note(state.Point, OutcomeOf(state.Index), neighborhood);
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

        CheckCriteria();
    }

    /// <summary>In async mode, particles are held back once those under way are enough to finish the last iteration.</summary>
    private int MoverCount() => (int)Math.Clamp(MovesInIterationsLeft(), 0, _schedule.Idle.Length);

    private long CountMovesLeft()
    {
        var evaluationsLeft = _criteria.EvaluationLimit - Evaluations - Trials.Count ?? long.MaxValue;
        return Math.Min(evaluationsLeft, MovesInIterationsLeft()) - _begun;
    }

    private long MovesInIterationsLeft()
    {
        if (_criteria.IterationLimit is not { } limit)
        {
            return long.MaxValue;
        }

        var iterationsLeft = Math.Clamp(limit - _iterations.WholeIterations, 0, int.MaxValue);
        return (iterationsLeft * Size) - _iterations.Outcomes - _schedule.UnderWay;
    }

    private void BeginSearchesWith(IReadOnlyList<Observation> known)
    {
        Allocator.StartOver(known);
        CheckCriteria();
    }

    private void CheckCriteria() => _criteria.Check(_iterations.WholeIterations, Size, awaitsResults: Trials.Count > 0);

    private void Read(ILookup<string, Snapshot> checkpoint)
    {
        CountersSection.Restore(checkpoint, _counters.Read);
        Answer.Restore(checkpoint);
        IterationsSection.Restore(checkpoint, _iterations.Read);
        ScheduleSection.Restore(checkpoint, _schedule.Read);
        foreach (var state in ParticlesSection.RestoreAll(checkpoint, ParticleState.Read))
        {
            Particles[state.Index] = state;
        }

        _admission.Grow();
        OutsideTrialsSection.RestoreAll(checkpoint, ProposedTrial.Read).ForEach(_admission.AdmitFromOutside);
        AdmissionSection.Restore(checkpoint, _admission.Read);
        _criteria.FrontMark = FrontMarkSection.RestoreAll(checkpoint, FrontMark.Read).FirstOrDefault();
        StopSection.Restore(checkpoint, _criteria.Read);
        MustStartOver = !Allocator.Restore(checkpoint);
        Allocator.Resize(Size);
    }
}
