using OrleansPso.Core.Coordination;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>A run's swarm, kept in step with its journal: every event changes both, and the swarm is asked for points to evaluate.</summary>
internal sealed class RunSwarm
{
    private const double CheckpointBytesPerSecond = 2e6;

    private readonly RunContext _run;
    private readonly RunJournal _journal;
    private readonly StoredCache _cache;
    private readonly SwarmStepper _stepper;
    private readonly Dictionary<int, EvaluationRequest> _open = [];
    private (long Position, long Time, TimeSpan Interval) _checkpointed;

    public RunSwarm(RunContext run, RunJournal journal, Checkpoint? checkpoint)
    {
        var (setup, limit) = (run.Problem.Setup, run.Record.EvaluationLimit);
        (_run, _journal, Position) = (run, journal, checkpoint?.Sequence ?? 0);
        _checkpointed = (Position, run.Time.GetTimestamp(), TimeSpan.FromSeconds(1));
        Coordinator = checkpoint is null ? new Coordinator(setup, limit) : Coordinator.Restore(setup, checkpoint.Sections, limit);
        if (checkpoint is null && !run.Problem.FollowsSlots)
        {
            Coordinator.Resize(setup.Particles);
        }

        _cache = new StoredCache(journal, run.Problem, Coordinator) { UpTo = Position };
        Grains = new GrainSwarm(run, Coordinator, _cache);
        _stepper = new SwarmStepper(setup, Coordinator, Grains);
    }

    public Coordinator Coordinator { get; }

    public GrainSwarm Grains { get; }

    /// <summary>How many of the journal's events the swarm has taken in.</summary>
    public long Position { get; private set; }

    /// <summary>The points that have no result yet, oldest first.</summary>
    public List<EvaluationRequest> Open => [.. _open.Values.OrderBy(request => request.Id)];

    /// <summary>Counts a batch of results, and appends them to the journal.</summary>
    public void Record(IReadOnlyList<SlotResult> results)
    {
        var (first, best, lastFailure) = (Position + 1, _journal.Progress.Best, _journal.Progress.LastFailure);
        var entries = new List<JournalEntry>(results.Count);
        foreach (var (request, evaluation, silo, started, seconds) in results)
        {
            var entry = new JournalEntry(
                Position + 1, first, request.Iteration, request.Particle, request.Point, evaluation, silo, new DateTimeOffset(started.Ticks, TimeSpan.Zero), seconds)
            {
                Number = Coordinator.Evaluations + 1,
                Id = request.Id,
                Neighborhood = Coordinator.RequestOf(request.Particle).Neighborhood,
            };
            best = Count(entry) ? entry : best;
            lastFailure = evaluation.Status == EvaluationStatus.Ok ? lastFailure : entry;
            entries.Add(entry);
        }

        _journal.Append(entries, _journal.Progress with { Evaluations = Coordinator.Evaluations, Failed = Coordinator.Failed, Best = best, LastFailure = lastFailure });
    }

    /// <summary>Changes the swarm's size, and appends that to the journal.</summary>
    public void Resize(int size)
    {
        var resized = new SwarmResized(Position + 1, Position + 1, Coordinator.Evaluations, size);
        TryReplay(resized);
        _journal.Append([resized], _journal.Progress with { Particles = size });
    }

    /// <summary>Takes in an event that the journal holds already. False if it is not one that this swarm could have led to.</summary>
    public bool TryReplay(JournalEvent happened)
    {
        switch (happened)
        {
            case JournalEntry entry when _open.GetValueOrDefault(entry.Particle)?.IsFor(entry.Iteration, entry.Point) == true:
                Count(entry);
                return true;
            case SwarmResized resized:
                Position++;
                Coordinator.Resize(resized.Particles);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Goes on from the journal's end, with none of the points that were open.</summary>
    public void StartOver(JournalSummary summary)
    {
        _open.Clear();
        _cache.UpTo = Position = _journal.Progress.Events;
        Coordinator.StartOver(summary);
    }

    /// <summary>Steps until the swarm waits for evaluations, or has stopped.</summary>
    /// <returns>The new points to evaluate.</returns>
    public async Task<List<EvaluationRequest>> StepAsync()
    {
        await _cache.TrimAsync(Position);
        while (_stepper.CanStep)
        {
            await _stepper.StepAsync();
        }

        var requests = new List<EvaluationRequest>();
        while (Coordinator.TryTakeRequest(out var particle))
        {
            var state = Coordinator.Particles[particle]!;
            requests.Add(_open[particle] = new EvaluationRequest(Coordinator.RequestOf(particle).Id, state.Iteration, particle, state.Point));
        }

        return requests;
    }

    /// <summary>A checkpoint only shortens the replay, so a large swarm saves less often.</summary>
    public Checkpoint? CheckpointIfDue() =>
        Position > _checkpointed.Position && _run.Time.GetElapsedTime(_checkpointed.Time) > _checkpointed.Interval ? TakeCheckpoint() : null;

    public Checkpoint TakeCheckpoint()
    {
        var sections = Coordinator.Save();
        _checkpointed = (Position, _run.Time.GetTimestamp(), TimeSpan.FromSeconds(Math.Max(1, sections.Sum(section => (long)section.State.Length) / CheckpointBytesPerSecond)));
        return new Checkpoint(Position, sections);
    }

    /// <summary>Returns whether it is the new best.</summary>
    private bool Count(JournalEntry entry)
    {
        Position++;
        _open.Remove(entry.Particle);
        return Coordinator.Record(entry.Particle, entry.Evaluation.FitnessFor(_run.Problem.Goal), _run.Problem.Constraints.ExcessesOf(entry.Point, entry.Evaluation));
    }
}
