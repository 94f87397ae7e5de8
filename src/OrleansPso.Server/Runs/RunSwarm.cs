using System.Diagnostics;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>A run's swarm: recovered from its checkpoint and journal, fed with results, and asked for points to evaluate.</summary>
internal sealed class RunSwarm
{
    private readonly Problem _problem;
    private readonly SwarmStepper _stepper;
    private readonly Dictionary<int, EvaluationRequest> _open = [];
    private readonly Stopwatch _sinceCheckpoint = Stopwatch.StartNew();
    private TimeSpan _checkpointInterval = TimeSpan.FromSeconds(1);
    private long _checkpointed;

    public RunSwarm(IGrainFactory grains, RunRecord run, Problem problem, RunJournal journal, Checkpoint? checkpoint, CancellationToken cancellation)
    {
        var setup = problem.Setup;
        _problem = problem;
        _checkpointed = checkpoint?.Sequence ?? 0;
        Coordinator = checkpoint is null ? new Coordinator(setup, run.EvaluationLimit) : Coordinator.Restore(setup, checkpoint.State, run.EvaluationLimit);
        _stepper = new SwarmStepper(
            setup,
            Coordinator,
            new Particles(grains, run.Id, run.Epoch, setup, cancellation),
            new Neighborhoods(grains, run.Id, run.Epoch, setup, Coordinator, cancellation),
            new StoredCache(journal, problem, Coordinator, _checkpointed));
    }

    public Coordinator Coordinator { get; }

    /// <summary>Steps from the checkpoint to where the journal ends, evaluating nothing.</summary>
    /// <returns>The points that have no result yet.</returns>
    public async Task<List<EvaluationRequest>> ReplayAsync(RunJournal journal)
    {
        await StepAsync([]);
        await foreach (var batch in journal.ReadBatchesAsync(_checkpointed))
        {
            await StepAsync(batch);
        }

        return [.. _open.Values.OrderBy(request => (request.Iteration, request.Particle))];
    }

    /// <summary>Counts a batch of results, and steps as far as they allow.</summary>
    /// <returns>The new points to evaluate.</returns>
    public async Task<List<EvaluationRequest>> StepAsync(IReadOnlyList<JournalEntry> batch)
    {
        foreach (var entry in batch)
        {
            Record(entry);
        }

        await _stepper.SettleAsync();
        var requests = new List<EvaluationRequest>();
        while (Coordinator.TryTakeTicket(out var particle))
        {
            var state = Coordinator.MovedState(particle)!;
            requests.Add(_open[particle] = new EvaluationRequest(state.Iteration, particle, state.Point));
        }

        return requests;
    }

    /// <summary>A checkpoint only shortens the replay, so a large swarm saves less often.</summary>
    public Checkpoint? CheckpointIfDue() =>
        Coordinator.Evaluations > _checkpointed && _sinceCheckpoint.Elapsed > _checkpointInterval ? TakeCheckpoint() : null;

    public Checkpoint TakeCheckpoint()
    {
        const double BytesPerSecond = 2e6;
        var state = Coordinator.Save();
        _checkpointInterval = TimeSpan.FromSeconds(Math.Max(1, state.Length / BytesPerSecond));
        _sinceCheckpoint.Restart();
        return new Checkpoint(_checkpointed = Coordinator.Evaluations, state);
    }

    public void ReleaseGrains() => _stepper.ReleaseGrains();

    private void Record(JournalEntry entry)
    {
        var fitness = entry.Evaluation.FitnessFor(_problem.Goal);
        if (_open.TryGetValue(entry.Particle, out var request) && request.IsFor(entry.Iteration, entry.Point))
        {
            _open.Remove(entry.Particle);
            Coordinator.Record(entry.Particle, fitness, entry.Evaluation.Constraints);
        }
        else
        {
            // Another release or processor may step differently. What was evaluated still counts, and is never repeated.
            Coordinator.CountStray(Fingerprint.Of(entry.Point), fitness);
        }
    }
}
