using System.Runtime.InteropServices;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.InProcess;

/// <summary>A swarm whose particles and neighborhoods are objects in this process.</summary>
internal sealed class LocalSwarm : ISwarmHost
{
    private readonly SwarmSetup _setup;
    private readonly SwarmStepper _stepper;
    private readonly Dictionary<int, Neighborhood> _neighborhoods = [];

    /// <param name="setup">The run.</param>
    /// <param name="slots">How many evaluations can run at once, which sizes an elastic swarm.</param>
    /// <param name="known">Results to begin with.</param>
    public LocalSwarm(SwarmSetup setup, int slots = 1, IReadOnlyList<ScoredTrial>? known = null)
    {
        _setup = setup;
        Coordinator = new Coordinator(setup, setup.Stop.Evaluations);
        Coordinator.Resize(setup.IsElastic ? setup.SizeFor(slots) : setup.Particles);
        if (known is { Count: > 0 })
        {
            Coordinator.Import(known);
        }

        _stepper = new SwarmStepper(setup, Coordinator, this);
    }

    public Coordinator Coordinator { get; }

    /// <summary>Whether the last step threw.</summary>
    public bool IsBroken => _stepper.IsMidStep;

    /// <summary>The next trial to evaluate, valid until its result is recorded. Null if the run is over or must wait for results.</summary>
    public OpenTrial? Ask()
    {
        while (Step())
        {
        }

        return Coordinator.TakeTrial();
    }

    /// <summary>False if a step must wait for results, or the run is over.</summary>
    public bool Step()
    {
        if (IsBroken)
        {
            throw new InvalidOperationException("The run can't go on, because a constraint has thrown an exception.");
        }

        if (!_stepper.CanStep)
        {
            return false;
        }

        // Nothing here waits, so the step is over when it returns. As a task, a step that succeeded costs no allocation either.
        _stepper.StepAsync().AsTask().GetAwaiter().GetResult();
        return true;
    }

    ValueTask ISwarmHost.ConsultAsync(List<Consultation> consultations)
    {
        foreach (var consultation in consultations)
        {
            Briefing briefing;
            do
            {
                briefing = consultation.NextBriefing();
                if (briefing.Origin is { } origin)
                {
                    _neighborhoods[briefing.Neighborhood] = _setup.OpenNeighborhood(briefing.Neighborhood, origin);
                }

                _neighborhoods[briefing.Neighborhood].Consult(briefing, consultation.Advice);
            }
            while (!briefing.IsComplete);
        }

        return default;
    }

    ValueTask ISwarmHost.MoveAsync(List<Consultation> advised)
    {
        var parameters = Coordinator.Parameters;
        foreach (var consultation in advised)
        {
            var movers = CollectionsMarshal.AsSpan(consultation.Movers);
            var bests = CollectionsMarshal.AsSpan(consultation.Advice.Bests);
            for (var i = 0; i < movers.Length; i++)
            {
                var particle = new Particle(_setup, movers[i].Particle, movers[i].State);
                particle.Move(movers[i], parameters, bests[i]);
                Coordinator.Moved(particle.State, consultation.Neighborhood);
            }
        }

        return default;
    }

    ValueTask ISwarmHost.AcceptAsync(ReadOnlyMemory<int> particles)
    {
        foreach (var index in particles.Span)
        {
            var particle = new Particle(_setup, Coordinator.Particles[index]!);
            particle.Accept(Coordinator.OutcomeOf(index));
            Coordinator.Accepted(particle.State);
        }

        return default;
    }

    ValueTask ISwarmHost.AdvanceAsync()
    {
        Coordinator.Advance();
        return default;
    }

    void ISwarmHost.Close(int neighborhood) => _neighborhoods.Remove(neighborhood);
}
