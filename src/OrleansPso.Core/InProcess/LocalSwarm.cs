using OrleansPso.Core.Coordination;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.InProcess;

/// <summary>Drives the <see cref="Coordinator"/>'s loop with particles and neighborhoods in this process. A step allocates nothing.</summary>
internal sealed class LocalSwarm
{
    private readonly Particle[] _particles;
    private readonly Neighborhood[] _guides;
    private readonly Neighborhood[][] _listeners;

    public LocalSwarm(SwarmSetup setup)
    {
        Setup = setup;
        Coordinator = new Coordinator(setup, setup.Stop.Evaluations);
        var districts = Enumerable.Range(0, Neighborhood.DistrictCount(setup)).Select(district => new Neighborhood(setup, district)).ToArray();
        var particles = Enumerable.Range(0, setup.Particles);
        _particles = [.. particles.Select(particle => new Particle(setup, particle))];
        _guides = [.. particles.Select(particle => districts[Neighborhood.DistrictOf(setup, particle)])];
        _listeners = [.. particles.Select(particle => Array.ConvertAll(Neighborhood.ListenersOf(setup, particle), district => districts[district]))];
    }

    public SwarmSetup Setup { get; }

    public Coordinator Coordinator { get; }

    /// <summary>Stays true if a constraint of the user's throws, which leaves only part of the swarm moved.</summary>
    public bool IsMoving { get; private set; }

    /// <summary>The next point to evaluate, valid until its result is recorded. Null if the run is over or must wait for results.</summary>
    public ParticleState? Ask()
    {
        int particle;
        while (Coordinator.HasWave || !Coordinator.TryTakeTicket(out particle))
        {
            if (!Step())
            {
                return null;
            }
        }

        return _particles[particle].State;
    }

    /// <summary>Ends the wave and moves its particles on. False if that must wait for results, or the run is over.</summary>
    public bool Step()
    {
        if (IsMoving)
        {
            throw new InvalidOperationException("The run can't go on, because a constraint has thrown an exception.");
        }

        if (Coordinator.Stopped is not null || (Coordinator.Movers.IsEmpty && !EndWave()))
        {
            return false;
        }

        if (Coordinator.Stopped is null)
        {
            Move();
        }

        return true;
    }

    /// <summary>Lets the wave accept its outcomes, if there is one.</summary>
    public bool EndWave()
    {
        var coordinator = Coordinator;
        var wave = coordinator.TakeWave();
        foreach (var index in wave)
        {
            var particle = _particles[index];
            particle.Accept(coordinator.OutcomeOf(index));
            foreach (var neighborhood in _listeners[index])
            {
                neighborhood.Update(particle.State);
            }

            coordinator.Accepted(particle.State);
        }

        coordinator.Advance();
        return !wave.IsEmpty;
    }

    private void Move()
    {
        IsMoving = true;
        var (coordinator, parameters) = (Coordinator, Coordinator.StepParameters);
        foreach (var index in coordinator.Movers)
        {
            var particle = _particles[index];
            particle.Move(parameters, _guides[index].GuideFor(index, parameters));
            coordinator.Moved(particle.State);
        }

        coordinator.Admit();
        IsMoving = false;
    }
}
