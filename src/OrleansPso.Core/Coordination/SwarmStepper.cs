using OrleansPso.Core.Answers;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// The step loop, the same for the library and for grains. Between two steps its caller takes trials from the coordinator,
/// records results, and may resize the swarm or save it. In process it never waits, and under a textbook method it allocates nothing.
/// </summary>
internal sealed class SwarmStepper(SwarmSetup setup, Coordinator coordinator, ISwarmHost host)
{
    // Far more calls at once only make each wait longer.
    private const int MostParticlesAtOnce = 512;

    private readonly int _particlesAtOnce = Math.Min(MostParticlesAtOnce, SwarmLimits.ItemsAtOnce(setup.Space.Dimensions));
    private readonly List<Consultation> _consultations = [];
    private readonly List<Consultation> _advised = [];
    private readonly Stack<Consultation> _spare = [];
    private readonly List<Mover> _unadvised = [];
    private int[] _particles = [];

    /// <summary>Stays true if a step throws, as a constraint of the user's may, which leaves only part of the swarm moved.</summary>
    public bool IsMidStep { get; private set; }

    /// <summary>False if the run is over, or must wait for results.</summary>
    public bool CanStep => (coordinator.HasWave || !coordinator.Movers.IsEmpty) && coordinator.Stopped is null;

    /// <summary>Ends the wave, unless there are particles to move first, and moves whoever is idle. Call it only if it <see cref="CanStep"/>.</summary>
    public async ValueTask StepAsync()
    {
        IsMidStep = true;
        if (coordinator.Movers.IsEmpty)
        {
            var wave = Keep(coordinator.TakeWave());
            for (var first = 0; first < wave.Length; first += _particlesAtOnce)
            {
                await host.AcceptAsync(Part(wave, first));
            }

            await host.AdvanceAsync();
        }

        if (coordinator.Stopped is null)
        {
            var movers = Keep(coordinator.Movers);
            for (var first = 0; first < movers.Length; first += _particlesAtOnce)
            {
                // A search that turns out to be finished hands its movers back, and they are allotted again.
                Begin(Part(movers, first).Span);
                while (_consultations.Count > 0)
                {
                    await host.ConsultAsync(_consultations);
                    HearAdvice();
                }

                await host.MoveAsync(_advised);
                Recycle();
            }

            coordinator.Admit();
        }

        IsMidStep = false;
    }

    private ReadOnlyMemory<int> Keep(ReadOnlySpan<int> particles)
    {
        _particles = _particles.Length < particles.Length ? new int[coordinator.Particles.Count] : _particles;
        particles.CopyTo(_particles);
        return _particles.AsMemory(0, particles.Length);
    }

    private ReadOnlyMemory<int> Part(ReadOnlyMemory<int> particles, int first) => particles.Slice(first, Math.Min(_particlesAtOnce, particles.Length - first));

    private void Begin(ReadOnlySpan<int> particles)
    {
        foreach (var particle in particles)
        {
            Allot(coordinator.BeginMove(particle));
        }
    }

    private void Allot(in Mover mover)
    {
        if (mover.Target is not null)
        {
            SendStraight(mover);
            return;
        }

        var neighborhood = coordinator.Allocator.Allot(mover.Particle);

        // Consecutive movers mostly share a neighborhood.
        var at = _consultations.Count - 1;
        while (at >= 0 && _consultations[at].Neighborhood.Number != neighborhood.Number)
        {
            at--;
        }

        if (at < 0)
        {
            at = _consultations.Count;
            _consultations.Add(_spare.TryPop(out var spare) ? spare : new Consultation(coordinator.Allocator));
            _consultations[at].Begin(neighborhood, coordinator.Parameters);
        }

        _consultations[at].Movers.Add(new(mover.Particle, mover.Iteration, mover.Start, mover.State));
    }

    /// <summary>A mover that has its target needs no advice.</summary>
    private void SendStraight(in Mover mover)
    {
        var consultation = _spare.TryPop(out var spare) ? spare : new Consultation(coordinator.Allocator);
        consultation.Begin(AnswerSelector.Confirmation, coordinator.Parameters);
        consultation.Movers.Add(mover);
        consultation.Advice.Bests.Add(default);
        _advised.Add(consultation);
    }

    private void HearAdvice()
    {
        foreach (var consultation in _consultations)
        {
            coordinator.Allocator.Hear(consultation.Neighborhood.Number, consultation.Advice);
            if (consultation.Advice.IsFinished)
            {
                _unadvised.AddRange(consultation.Movers);
                _spare.Push(consultation);
            }
            else
            {
                _advised.Add(consultation);
            }
        }

        _consultations.Clear();
        foreach (var mover in _unadvised)
        {
            Allot(mover);
        }

        _unadvised.Clear();
    }

    private void Recycle()
    {
        foreach (var consultation in _advised)
        {
            _spare.Push(consultation);
        }

        foreach (var closed in coordinator.Allocator.Closed)
        {
            host.Close(closed);
        }

        _advised.Clear();
        coordinator.Allocator.Closed.Clear();
    }
}
