using OrleansPso.Core.Constraints;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>Takes each moved point to its outcome: by a constraint, from the cache, or through a ticket.</summary>
internal sealed class Admission(SwarmSetup setup, RunCounters counters)
{
    // In async mode a particle that needs no evaluation goes again at once. After this many it waits for a result, or it would spin.
    private const int FreeMoves = 4;

    private readonly PointCache? _cache = setup.Cache ? new(setup) : null;
    private readonly ParticleQueue _resting = new(setup.Particles);
    private readonly Fingerprint[] _fingerprints = new Fingerprint[setup.Particles];

    /// <summary>The state of each particle that has moved and has not yet accepted its outcome.</summary>
    public ParticleState?[] Moved { get; } = new ParticleState?[setup.Particles];

    /// <summary>Valid for the particles that are answered.</summary>
    public Outcome[] Outcomes { get; } = new Outcome[setup.Particles];

    /// <summary>The particles whose outcome is ready for the next wave.</summary>
    public ParticleQueue Answered { get; } = new(setup.Particles);

    public Tickets Tickets { get; } = new(setup.Particles);

    public void Remember(Fingerprint point, Fitness fitness) => _cache?.Remember(point, fitness);

    public void ForgetCache() => _cache?.Forget();

    public void Admit(ReadOnlySpan<int> particles)
    {
        if (_cache is not null)
        {
            for (var i = 0; i < particles.Length; i++)
            {
                _fingerprints[i] = Fingerprint.Of(StateOf(particles[i]).Point);
            }

            _cache.Prefetch(_fingerprints.AsSpan(0, particles.Length));
        }

        for (var i = 0; i < particles.Length; i++)
        {
            counters.Fruitless++;
            Admit(StateOf(particles[i]), _fingerprints[i]);
        }

        if (Tickets.Open == 0)
        {
            _resting.MoveTo(Answered);
        }
    }

    public void Record(int particle, Fitness fitness, double[]? constraints)
    {
        Tickets.Close(particle);
        counters.CountEvaluation(StateOf(particle), fitness);
        Outcomes[particle] = new Outcome(fitness, OutcomeKind.Evaluated, constraints);
        Answered.Add(particle);
        _resting.MoveTo(Answered);
        if (_cache is not null)
        {
            _cache.Settle(particle, fitness);
            for (var twin = _cache.TwinAfter(particle); twin != PointCache.None; twin = _cache.TwinAfter(twin))
            {
                Outcomes[twin] = new Outcome(fitness, OutcomeKind.Cached);
                Answered.Add(twin);
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteStates(Moved);
        WriteOutcomes(Answered);
        WriteOutcomes(_resting);

        // Each holder comes before its twins, so that claiming their points again in this order restores the tickets.
        foreach (var holder in Tickets.InOrder())
        {
            for (var particle = holder; particle != PointCache.None; particle = _cache?.TwinAfter(particle) ?? PointCache.None)
            {
                writer.Write(particle);
            }
        }

        writer.Write(PointCache.None);

        void WriteOutcomes(ParticleQueue queue)
        {
            queue.Write(writer);
            foreach (var particle in queue.Entries)
            {
                Outcomes[particle].Write(writer);
            }
        }
    }

    public void Read(BinaryReader reader)
    {
        reader.ReadStates(Moved);
        ReadOutcomes(Answered);
        ReadOutcomes(_resting);
        for (var particle = reader.ReadInt32(); particle != PointCache.None; particle = reader.ReadInt32())
        {
            ClaimFor(particle, Fingerprint.Of(StateOf(particle).Point), out _);
        }

        void ReadOutcomes(ParticleQueue queue)
        {
            queue.Read(reader);
            foreach (var particle in queue.Entries)
            {
                Outcomes[particle] = Outcome.Read(reader);
            }
        }
    }

    private ParticleState StateOf(int particle) => Moved[particle] ?? throw new InvalidOperationException("A particle is under way that has not moved.");

    private void Admit(ParticleState state, Fingerprint point)
    {
        if (setup.Constraints?.ViolationAt(state.Point) is > 0 and var violation)
        {
            counters.CountRejection(state, Fitness.Rejected(violation));
            AnswerAtOnce(state, new Outcome(Fitness.Rejected(violation), OutcomeKind.Rejected));
            return;
        }

        switch (ClaimFor(state.Index, point, out var known))
        {
            case Claim.Holder:
                counters.Fruitless = 0;
                break;
            case Claim.Known:
                AnswerAtOnce(state, new Outcome(known, OutcomeKind.Cached));
                break;
        }
    }

    /// <summary>Issues the ticket if the particle turns out to be the holder, as it always does without a cache.</summary>
    private Claim ClaimFor(int particle, Fingerprint point, out Fitness known)
    {
        known = default;
        var claim = _cache?.ClaimFor(particle, point, out known) ?? Claim.Holder;
        if (claim == Claim.Holder)
        {
            Tickets.Issue(particle);
        }

        return claim;
    }

    private void AnswerAtOnce(ParticleState state, in Outcome outcome)
    {
        Outcomes[state.Index] = outcome;
        var rests = setup.Mode == SwarmMode.Async && (state.Repeats + 1) % FreeMoves == 0;
        (rests ? _resting : Answered).Add(state.Index);
    }
}
