using OrleansPso.Core.Coordination;
using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>A run's swarm, kept in step with its journal: every event changes both, and the swarm is asked for trials to evaluate.</summary>
internal sealed class RunSwarm
{
    private readonly RunContext _run;
    private readonly RunJournal _journal;
    private readonly StoredCache _cache;
    private readonly SwarmStepper _stepper;
    private readonly Checkpoints _checkpoints;

    // In a replay: whether the journal's next result takes the place of a failure.
    private bool _replaysRetry;

    public RunSwarm(RunContext run, RunJournal journal, Checkpoint? checkpoint)
    {
        var setup = run.Problem.Setup;
        var limit = run.Record.EvaluationLimit;
        _run = run;
        _journal = journal;
        Position = checkpoint?.Sequence ?? 0;
        Coordinator = checkpoint is null ? new Coordinator(setup, limit) : Coordinator.Restore(setup, checkpoint.Sections, limit);
        if (checkpoint is null && !run.Problem.FollowsSlots)
        {
            Coordinator.Resize(setup.Particles);
        }

        _checkpoints = new Checkpoints(Coordinator, Failures, Position, run.Time);
        _cache = new StoredCache(journal, run.Problem, Coordinator) { UpTo = Position };
        Grains = new GrainSwarm(run, Coordinator, _cache);
        _stepper = new SwarmStepper(setup, Coordinator, Grains);
    }

    public Coordinator Coordinator { get; }

    public GrainSwarm Grains { get; }

    public RecentFailures Failures { get; } = new();

    /// <summary>How many of the journal's events the swarm has taken in.</summary>
    public long Position { get; private set; }

    private TrialTable Trials => Coordinator.Trials;

    /// <summary>Counts a batch of results, and appends them to the journal.</summary>
    public List<JournalEntry> Record(IReadOnlyList<SlotResult> results)
    {
        var batch = Position + 1;
        var number = _journal.Progress.Results;
        var lastFailure = _journal.Progress.LastFailure;
        var events = new List<JournalEvent>(results.Count);
        foreach (var result in results)
        {
            // A swarm that was recovered while the result came in may have stepped otherwise.
            if (Trials.Find(result.Request.Id, result.Request.Point) is not { State: not TrialState.Proposed } trial)
            {
                continue;
            }

            if (trial.Origin == TrialOrigin.Retry)
            {
                events.Add(new FailureRetracted(++Position, batch, number, trial.FailurePosition, IsReplaced: true));
                Failures.Remove(trial.FailurePosition);
                lastFailure = lastFailure?.Sequence == trial.FailurePosition ? null : lastFailure;
            }

            var started = new DateTimeOffset(result.StartedUtc.Ticks, TimeSpan.Zero);
            var entry = new JournalEntry(Position + 1, batch, ++number, trial.Id, trial.Point, result.Evaluation, result.Silo, started, result.Seconds)
            {
                Neighborhood = trial.Neighborhood,
            };
            Count(trial, entry);
            events.Add(_run.Residuals.LeaveOut(entry));
            if (entry.Evaluation.Status != TrialState.Ok)
            {
                lastFailure = entry;
            }
        }

        _journal.Append(events, _journal.Progress with
        {
            Evaluations = Coordinator.Evaluations,
            Failed = Coordinator.Failed,
            Retracted = number - Coordinator.Evaluations,
            LastFailure = lastFailure,
        });
        return [.. events.OfType<JournalEntry>()];
    }

    /// <summary>Changes the swarm's size, and appends that to the journal.</summary>
    public void Resize(int size)
    {
        Apply(new SwarmResized(Position + 1, Position + 1, _journal.Progress.Results, size));
        _journal.Progress = _journal.Progress with { Particles = size };
    }

    /// <summary>Begins or calls off making sure of the answer, if the run's clock calls for that. A replay has no clock, so the journal is told.</summary>
    public void FollowClock()
    {
        if (Coordinator.Answer.RepeatsForTime(_run.Clock.Elapsed, _run.Clock.Limit, Coordinator.Size) is { } draws)
        {
            Apply(new ConfirmationPlanned(Position + 1, Position + 1, _journal.Progress.Results, draws));
        }
    }

    /// <summary>Appends to the journal that these trials leave the cluster.</summary>
    public void HandOut(List<OpenTrial> trials)
    {
        var batch = Position + 1;
        foreach (var trial in trials.Where(trial => trial.Origin != TrialOrigin.Retry))
        {
            Apply(new TrialHandedOut(Position + 1, batch, _journal.Progress.Results, new(trial.Id, trial.Point)));
        }
    }

    /// <summary>Takes in an event that the journal holds already. False if it is not one that this swarm could have led to.</summary>
    public bool TryReplay(JournalEvent happened)
    {
        switch (happened)
        {
            case JournalEntry entry:
                return TryReplayResult(entry);
            case SwarmResized resized:
                Coordinator.Resize(resized.Particles);
                break;
            case ConfirmationPlanned planned:
                Coordinator.Answer.PlanRepeats(planned.Draws);
                break;
            case FailureRetracted retracted:
                _replaysRetry = retracted.IsReplaced;
                Failures.Remove(retracted.Position);
                break;
            case TrialsRenumbered renumbered:
                Coordinator.RenumberAfter(renumbered.LastTrial);
                _cache.UpTo = renumbered.Sequence;
                break;
            case TrialHandedOut:
                // A swarm that is in step has proposed it again by itself.
                break;
            default:
                return false;
        }

        Position = happened.Sequence;
        return true;
    }

    /// <summary>Takes in the results with which the journal begins.</summary>
    public void Import(List<ResultImported> imported)
    {
        Position = imported[^1].Sequence;
        Coordinator.Import(imported.ConvertAll(each => each.Result.ToScored(_run.Problem.Shape)));
    }

    /// <summary>Goes on from the journal's end.</summary>
    public void StartOver(JournalSummary summary)
    {
        Failures.Clear();
        Position = _journal.Progress.Events;
        _cache.UpTo = Position;
        Coordinator.StartOver(summary);
    }

    /// <summary>Steps until the swarm waits for evaluations, or has stopped. Steps that find no new point can go on for long, so it heeds the time.</summary>
    /// <returns>The new trials to evaluate.</returns>
    public async Task<List<OpenTrial>> StepAsync()
    {
        await _cache.TrimAsync(Position);
        while (_stepper.CanStep)
        {
            await _stepper.StepAsync();
            if (_run.Clock.IsUp && Position == _journal.Progress.Events)
            {
                break;
            }
        }

        var taken = new List<OpenTrial>();
        while (Coordinator.TakeTrial() is { } trial)
        {
            trial.TakenAt = Position;
            taken.Add(trial);
        }

        return taken;
    }

    public Checkpoint? CheckpointIfDue() => _checkpoints.IfDue(Position);

    public Checkpoint TakeCheckpoint() => _checkpoints.Take(Position);

    private void Apply(JournalEvent happened)
    {
        TryReplay(happened);
        _journal.Append([happened], _journal.Progress);
    }

    /// <summary>In an upgraded run, an open trial may have another number than its result, or that of another result. So the move and the point decide.</summary>
    private bool TryReplayResult(JournalEntry entry)
    {
        var trial = Trials.Find(entry.Id, entry.Point) ?? Trials.OfParticle(entry.Particle);
        if (_replaysRetry)
        {
            _replaysRetry = false;
            trial = Trials.Retry(new(entry.Id with { Number = 0 }, entry.Point), entry.Neighborhood, failurePosition: 0);
        }

        if (trial is not { State: not TrialState.Proposed } || !trial.IsAt(entry.Id, entry.Point))
        {
            return false;
        }

        Count(trial, entry);
        return true;
    }

    private void Count(OpenTrial trial, JournalEntry entry)
    {
        Position = entry.Sequence;
        var outcome = entry.Evaluation.OutcomeFor(_run.Problem.Shape);
        var mayBeFalse = !_run.Problem.Objective.IsCheap && trial.Origin != TrialOrigin.Retry && entry.Sequence > _run.Record.Progress.RetryUpTo;
        if (outcome.IsSuccess)
        {
            Failures.NoteSuccess(trial);
        }
        else if (mayBeFalse)
        {
            Failures.Add(entry, trial);
        }

        Coordinator.Record(trial, outcome, entry.Id);
    }
}
