using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>A run's swarm, kept in step with its journal: every event changes both, and the swarm is asked for points to evaluate.</summary>
internal sealed class RunSwarm
{
    private readonly RunContext _run;
    private readonly RunJournal _journal;
    private readonly StoredCache _cache;
    private readonly SwarmStepper _stepper;
    private readonly Dictionary<int, EvaluationRequest> _open = [];
    private readonly Checkpoints _checkpoints;
    private long _lastRequest;

    // Whether the journal's next result takes the place of a failure.
    private bool _replaces;

    public RunSwarm(RunContext run, RunJournal journal, Checkpoint? checkpoint)
    {
        var (setup, limit) = (run.Problem.Setup, run.Record.EvaluationLimit);
        (_run, _journal, Position) = (run, journal, checkpoint?.Sequence ?? 0);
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

    /// <summary>The points that have no result yet, oldest first.</summary>
    public List<EvaluationRequest> Open => [.. _open.Values.OrderBy(request => request.Id)];

    /// <summary>Counts a batch of results, and appends them to the journal.</summary>
    public void Record(IReadOnlyList<SlotResult> results, FailedPoints failed)
    {
        var (first, progress) = (Position + 1, _journal.Progress);
        var (best, lastFailure, number) = (progress.Best, progress.LastFailure, progress.Results);
        var events = new List<JournalEvent>(results.Count);
        foreach (var (request, evaluation, silo, started, seconds) in results)
        {
            var replaced = failed.TakeReplaced(request.Id);
            if (replaced is not null)
            {
                events.Add(new FailureRetracted(Position + 1, first, number, replaced.Sequence, IsReplaced: true));
                TryReplay(events[^1]);
                lastFailure = lastFailure?.Sequence == replaced.Sequence ? null : lastFailure;
            }

            var entry = new JournalEntry(
                Position + 1, first, request.Iteration, request.Particle, request.Point, evaluation, silo, new DateTimeOffset(started.Ticks, TimeSpan.Zero), seconds)
            {
                Number = ++number,
                Id = request.Id,
                Neighborhood = replaced is null ? Coordinator.RequestOf(request.Particle).Neighborhood : replaced.Neighborhood,
            };
            best = Count(entry) ? entry : best;
            lastFailure = evaluation.Status == EvaluationStatus.Ok ? lastFailure : entry;

            // A formula's residuals are quicker to compute again than to store.
            events.Add(_run.Problem.Objective.IsCheap && evaluation.Residuals is not null ? entry with { Evaluation = evaluation with { Residuals = null } } : entry);
            failed.Note(entry);
        }

        _journal.Append(events, progress with
        {
            Evaluations = Coordinator.Evaluations,
            Failed = Coordinator.Failed,
            Retracted = number - Coordinator.Evaluations,
            Best = best,
            RetractedBeforeBest = ReferenceEquals(best, progress.Best) ? progress.RetractedBeforeBest : number - Coordinator.Evaluations,
            LastFailure = lastFailure,
        });
    }

    /// <summary>Changes the swarm's size, and appends that to the journal.</summary>
    public void Resize(int size)
    {
        var resized = new SwarmResized(Position + 1, Position + 1, _journal.Progress.Results, size);
        TryReplay(resized);
        _journal.Append([resized], _journal.Progress with { Particles = size });
    }

    /// <summary>Begins or calls off the confirmation of a noisy run, if its clock calls for that. A replay has no clock, so the journal is told.</summary>
    public void FollowClock()
    {
        if (Coordinator.ConfirmationFor(_run.Clock.Elapsed, _run.Clock.Limit) is { } draws)
        {
            var planned = new ConfirmationPlanned(Position + 1, Position + 1, _journal.Progress.Results, draws);
            TryReplay(planned);
            _journal.Append([planned], _journal.Progress);
        }
    }

    /// <summary>Takes in an event that the journal holds already. False if it is not one that this swarm could have led to.</summary>
    public bool TryReplay(JournalEvent happened)
    {
        switch (happened)
        {
            case JournalEntry entry when _replaces || _open.GetValueOrDefault(entry.Particle)?.IsFor(entry.Iteration, entry.Point) == true:
                Count(entry);
                return true;
            case SwarmResized resized:
                Position = resized.Sequence;
                Coordinator.Resize(resized.Particles);
                return true;
            case ConfirmationPlanned planned:
                Position = planned.Sequence;
                Coordinator.PlanConfirmation(planned.Draws);
                return true;
            case FailureRetracted retracted:
                (Position, _replaces) = (retracted.Sequence, retracted.IsReplaced);
                Failures.Remove(retracted.Position);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Takes in the results with which the journal begins.</summary>
    public void Import(List<ResultImported> imported)
    {
        Position = imported[^1].Sequence;
        Coordinator.Import(imported.ConvertAll(each => each.ToEarlierResult(_run.Problem.Setup)));
    }

    /// <summary>Goes on from the journal's end, with none of the points that were open.</summary>
    public void StartOver(JournalSummary summary)
    {
        _open.Clear();
        Failures.Clear();
        _cache.UpTo = Position = _journal.Progress.Events;
        Coordinator.StartOver(summary);
    }

    /// <summary>Steps until the swarm waits for evaluations, or has stopped. Steps that find no new point can go on for long, so it heeds the time.</summary>
    /// <returns>The new points to evaluate.</returns>
    public async Task<List<EvaluationRequest>> StepAsync()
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

        var requests = new List<EvaluationRequest>();
        while (Coordinator.TryTakeRequest(out var particle))
        {
            var state = Coordinator.Particles[particle]!;
            requests.Add(_open[particle] = new EvaluationRequest(Coordinator.RequestOf(particle).Id, state.Iteration, particle, state.Point));
            _lastRequest = Math.Max(_lastRequest, requests[^1].Id);
        }

        return requests;
    }

    public Checkpoint? CheckpointIfDue() => _checkpoints.IfDue(Position);

    public Checkpoint TakeCheckpoint() => _checkpoints.Take(Position);

    /// <summary>Returns whether it is the new best.</summary>
    private bool Count(JournalEntry entry)
    {
        var (outcome, replaces) = (entry.Evaluation.OutcomeFor(_run.Problem.Shape), _replaces);
        (Position, _replaces) = (entry.Sequence, false);
        if (replaces)
        {
            return Coordinator.Replace(entry.Iteration, entry.Particle, entry.Point, outcome);
        }

        if (!outcome.Fitness.IsFailed)
        {
            Failures.NoteSuccess(entry.Id);
        }
        else if (!_run.Problem.Objective.IsCheap && entry.Sequence > _run.Record.Progress.RetryUpTo)
        {
            Failures.Add(entry, _lastRequest);
        }

        _open.Remove(entry.Particle);
        return Coordinator.Record(entry.Particle, outcome);
    }
}
