using OrleansPso.Core.Constraints;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>Takes each moved point to its outcome: by a constraint, from the cache, or through a request for an evaluation.</summary>
internal sealed class Admission(SwarmSetup setup, ParticleTable particles, RunCounters counters, Incumbent best)
{
    // In async mode a particle that needs no evaluation goes again at once. After this many it waits for a result, or it would spin.
    private const int FreeMoves = 4;

    private readonly PointCache? _cache = setup.Cache ? new(setup) : null;
    private readonly ParticleQueue _resting = new();
    private Fingerprint[] _fingerprints = [];
    private Outcome[] _outcomes = [];

    /// <summary>The particles whose outcome is ready for the next wave.</summary>
    public ParticleQueue Answered { get; } = new();

    public RequestQueue Requests { get; } = new();

    /// <summary>Makes room for every particle in the table.</summary>
    public void Grow()
    {
        Array.Resize(ref _fingerprints, particles.Count);
        Array.Resize(ref _outcomes, particles.Count);
        Requests.Grow(particles.Count);
        _cache?.Grow(particles.Count);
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
            _cache.Prefetch(_fingerprints[i] = Fingerprint.Of(particles[moved[i]]!.Point));
        }

        for (var i = 0; i < moved.Length; i++)
        {
            counters.Fruitless++;
            Admit(particles[moved[i]]!, _fingerprints[i]);
        }

        if (Requests.Open == 0)
        {
            _resting.MoveTo(Answered);
        }
    }

    /// <summary>Returns whether the result is the run's new best.</summary>
    public bool Record(int particle, in Outcome outcome)
    {
        var fitness = outcome.Fitness;
        Requests.Close(particle);
        counters.CountEvaluation(fitness);
        if (outcome is { Vector: null, Repeats: 0 })
        {
            // A copy of its references would cost a write barrier each, even where they are null.
            _outcomes[particle] = new(fitness, outcome.Kind);
        }
        else
        {
            _outcomes[particle] = outcome;
        }

        Answered.Add(particle);
        if (_resting.Count > 0)
        {
            _resting.MoveTo(Answered);
        }

        if (_cache is not null)
        {
            _cache.Settle(particle, fitness);
            for (var twin = _cache.TwinAfter(particle); twin != PointCache.None; twin = _cache.TwinAfter(twin))
            {
                _outcomes[twin] = new Outcome(fitness, OutcomeKind.Cached);
                Answered.Add(twin);
            }
        }

        var state = particles[particle]!;
        return best.Offer(state.Iteration, particle, state.Point, outcome);
    }

    public void Write(BinaryWriter writer)
    {
        WriteOutcomes(Answered);
        WriteOutcomes(_resting);

        // Each holder comes before its twins, so that claiming their points again in this order restores the requests.
        foreach (var holder in Requests.InOrder())
        {
            for (var particle = holder; particle != PointCache.None; particle = _cache?.TwinAfter(particle) ?? PointCache.None)
            {
                writer.Write(particle);
                writer.Write(Requests.IdOf(holder));
            }
        }

        writer.Write(PointCache.None);
        writer.Write(Requests.LastId);

        void WriteOutcomes(ParticleQueue queue)
        {
            queue.Write(writer);
            foreach (var particle in queue.Entries)
            {
                _outcomes[particle].Write(writer);
            }
        }
    }

    public void Read(BinaryReader reader)
    {
        ReadOutcomes(Answered);
        ReadOutcomes(_resting);
        for (var particle = reader.ReadInt32(); particle != PointCache.None; particle = reader.ReadInt32())
        {
            var id = reader.ReadInt64();
            if (ClaimFor(particle, Fingerprint.Of(particles[particle]?.Point ?? throw new FormatException()), out _) == Claim.Holder)
            {
                Requests.Issue(particle, id);
            }
        }

        Requests.LastId = reader.ReadInt64();

        void ReadOutcomes(ParticleQueue queue)
        {
            queue.Read(reader);
            foreach (var particle in queue.Entries)
            {
                _outcomes[particle] = Outcome.Read(reader);
            }
        }
    }

    private void Admit(ParticleState state, Fingerprint point)
    {
        if (setup.Constraints?.ViolationAt(state.Point) is > 0 and var violation)
        {
            var outcome = new Outcome(Fitness.Rejected(violation), OutcomeKind.Rejected);
            counters.CountRejection(outcome.Fitness);
            best.Offer(state.Iteration, state.Index, state.Point, outcome);
            AnswerAtOnce(state, outcome);
            return;
        }

        switch (ClaimFor(state.Index, point, out var known))
        {
            case Claim.Holder:
                counters.Fruitless = 0;
                Requests.Issue(state.Index, ++Requests.LastId);
                break;
            case Claim.Known:
                AnswerAtOnce(state, new Outcome(known, OutcomeKind.Cached));
                break;
        }
    }

    /// <summary>Without a cache, every particle holds its own request.</summary>
    private Claim ClaimFor(int particle, Fingerprint point, out Fitness known)
    {
        known = default;
        return _cache?.ClaimFor(particle, point, out known) ?? Claim.Holder;
    }

    private void AnswerAtOnce(ParticleState state, in Outcome outcome)
    {
        _outcomes[state.Index] = outcome;
        var rests = setup.Mode == SwarmMode.Async && (state.Repeats + 1) % FreeMoves == 0;
        (rests ? _resting : Answered).Add(state.Index);
    }
}
