using OrleansPso.Core.Answers;
using OrleansPso.Core.Constraints;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Coordination;

/// <summary>Takes each moved point to its outcome: by a constraint, from the cache, or through a trial.</summary>
internal sealed class Admission(SwarmSetup setup, ParticleTable particles, MoveSchedule schedule, TrialTable trials, RunCounters counters, AnswerSelector answer)
{
    // In async mode a particle that needs no evaluation goes again at once. After this many it waits for a result, or it would spin.
    private const int FreeMoves = 4;

    private const int EndOfList = -1;

    private readonly PointCache? _cache = setup.Cache ? new(setup, trials) : null;
    private readonly ParticleQueue _resting = new();
    private Fingerprint[] _fingerprints = [];
    private Outcome[] _outcomes = [];

    /// <summary>The particles whose outcome is ready for the next wave.</summary>
    public ParticleQueue Answered { get; } = new();

    /// <summary>Makes room for every particle in the table.</summary>
    public void Grow()
    {
        Array.Resize(ref _fingerprints, particles.Count);
        Array.Resize(ref _outcomes, particles.Count);
        trials.Grow(particles.Count);
    }

    /// <summary>Valid for a particle that is answered.</summary>
    public ref readonly Outcome OutcomeOf(int particle) => ref _outcomes[particle];

    public void Remember(Fingerprint point, Fitness fitness) => _cache?.Remember(point, fitness);

    public void Correct(Fingerprint point, Fitness fitness) => _cache?.Correct(point, fitness);

    public void ForgetCache() => _cache?.Forget();

    public void Admit(ReadOnlySpan<int> moved)
    {
        for (var i = 0; _cache is not null && i < moved.Length; i++)
        {
            _fingerprints[i] = Fingerprint.Of(particles[moved[i]]!.Point);
            _cache.Prefetch(_fingerprints[i]);
        }

        for (var i = 0; i < moved.Length; i++)
        {
            counters.MovesWithoutTrial++;
            var state = particles[moved[i]]!;
            if (setup.Constraints?.ViolationAt(state.Point) is > 0 and var violation)
            {
                Reject(state, violation);
            }
            else if (ProposeUnlessKnown(state, _fingerprints[i], trials.LastNumber + 1))
            {
                counters.MovesWithoutTrial = 0;
            }
        }

        if (trials.Count == 0)
        {
            _resting.MoveTo(Answered);
        }
    }

    /// <summary>Opens a trial that no particle has proposed, unless the cache knows its point.</summary>
    public void AdmitFromOutside(ProposedTrial proposed)
    {
        if (_cache is null)
        {
            trials.ProposeFromOutside(proposed);
            return;
        }

        var place = _cache.FindOrAdd(Fingerprint.Of(proposed.Point), out var isNew);
        if (isNew)
        {
            _cache.Await(place, trials.ProposeFromOutside(proposed));
        }
    }

    /// <summary>Answers the particles that wait for a trial, and wakes those that rest.</summary>
    public void Settle(OpenTrial trial, in Outcome outcome)
    {
        if (trial.Origin == TrialOrigin.Particle)
        {
            Answer(trial.Id.Particle, outcome, Answered);
        }

        if (_resting.Count > 0)
        {
            _resting.MoveTo(Answered);
        }

        _cache?.Settle(trial, outcome.Fitness);
        foreach (var twin in trial.Twins)
        {
            Answer(twin, new Outcome(outcome.Fitness, OutcomeKind.Cached), Answered);
        }
    }

    /// <summary>Gives up every move that is under way, and empties the cache.</summary>
    public void AbandonAll()
    {
        Answered.Drop(Answered.Count);
        _resting.Drop(_resting.Count);
        trials.AbandonAll();
        ForgetCache();
    }

    public void Write(BinaryWriter writer)
    {
        WriteOutcomes(writer, Answered);
        WriteOutcomes(writer, _resting);

        // A trial's own particle comes before its twins, so that proposing their points again in this order restores it.
        foreach (var trial in trials.InOrder())
        {
            foreach (var particle in trial.Origin == TrialOrigin.Particle ? trial.Twins.Prepend(trial.Id.Particle) : trial.Twins)
            {
                writer.Write(particle);
                writer.Write(trial.Number);
            }
        }

        writer.Write(EndOfList);
        writer.Write(trials.LastNumber);
    }

    public void Read(BinaryReader reader)
    {
        ReadOutcomes(reader, Answered);
        ReadOutcomes(reader, _resting);
        for (var particle = reader.ReadInt32(); particle != EndOfList; particle = reader.ReadInt32())
        {
            var state = particles[particle] ?? throw new FormatException();
            ProposeUnlessKnown(state, Fingerprint.Of(state.Point), number: reader.ReadInt64());
        }

        trials.LastNumber = reader.ReadInt64();
    }

    private void Reject(ParticleState state, double violation)
    {
        var outcome = new Outcome(Fitness.Rejected(violation), OutcomeKind.Rejected);
        counters.CountRejection(outcome.Fitness);
        answer.Offer(new TrialId(0, state.Iteration, state.Index), state.Point, outcome);
        AnswerAtOnce(state, outcome);
    }

    /// <summary>Returns whether it has opened a trial. If not, the particle is answered from the cache, or waits for another's trial.</summary>
    private bool ProposeUnlessKnown(ParticleState state, Fingerprint point, long number)
    {
        if (_cache is null)
        {
            Propose(state, number);
            return true;
        }

        var place = _cache.FindOrAdd(point, out var isNew);
        if (isNew)
        {
            _cache.Await(place, Propose(state, number));
        }
        else if (_cache.OpenTrialAt(place) is { } trial)
        {
            trial.Twins.Add(state.Index);
        }
        else
        {
            AnswerAtOnce(state, new Outcome(_cache.FitnessAt(place), OutcomeKind.Cached));
        }

        return isNew;
    }

    private OpenTrial Propose(ParticleState state, long number) =>
        trials.Propose(new TrialId(number, state.Iteration, state.Index), state.Point, schedule.MovedIn(state.Index));

    private void AnswerAtOnce(ParticleState state, in Outcome outcome)
    {
        var rests = setup.Mode == SwarmMode.Async && (state.Repeats + 1) % FreeMoves == 0;
        Answer(state.Index, outcome, rests ? _resting : Answered);
    }

    private void Answer(int particle, in Outcome outcome, ParticleQueue queue)
    {
        _outcomes[particle] = outcome;
        queue.Add(particle);
    }

    private void WriteOutcomes(BinaryWriter writer, ParticleQueue queue)
    {
        queue.Write(writer);
        foreach (var particle in queue.Entries)
        {
            _outcomes[particle].Write(writer);
        }
    }

    private void ReadOutcomes(BinaryReader reader, ParticleQueue queue)
    {
        queue.Read(reader);
        foreach (var particle in queue.Entries)
        {
            _outcomes[particle] = Outcome.Read(reader);
        }
    }
}
