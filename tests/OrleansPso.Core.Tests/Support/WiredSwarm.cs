using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Tests;

/// <summary>
/// Drives the engine as grains on many silos do: every message is written and read, a few slots return results out of order,
/// and at any pause everything may be rebuilt from a checkpoint and the journal.
/// </summary>
internal sealed class WiredSwarm
{
    private const int Slots = 5;

    private readonly SwarmSetup _setup;
    private readonly Func<ReadOnlySpan<double>, double> _objective;
    private readonly Random _arrivals = new(7);
    private readonly List<(Fingerprint Point, Fitness Fitness)> _journal = [];
    private readonly List<int> _inFlight = [];
    private Particle[] _particles = [];
    private Neighborhood[] _districts = [];

    public WiredSwarm(SwarmSetup setup, Func<ReadOnlySpan<double>, double> objective, long? limit)
    {
        (_setup, _objective) = (setup, objective);
        Coordinator = new Coordinator(setup, limit);
        Rebuild();
    }

    public Coordinator Coordinator { get; private set; }

    /// <summary>The evaluations in the order of their results.</summary>
    public List<string> History { get; } = [];

    /// <summary>Runs until stopped. <paramref name="pause"/> is called wherever a checkpoint may be taken.</summary>
    public WiredSwarm Run(Action<WiredSwarm>? pause = null)
    {
        while (Coordinator.Stopped is null)
        {
            Move();
            pause?.Invoke(this);
            if (!Coordinator.HasWave)
            {
                RecordBatch();
                pause?.Invoke(this);
            }

            EndWave();
            pause?.Invoke(this);
        }

        return this;
    }

    public WiredSwarm Restore(long? limit)
    {
        Coordinator = Coordinator.Restore(_setup, Coordinator.Save(), limit);
        Rebuild();
        return this;
    }

    private static T Send<T>(Action<BinaryWriter> write, Func<BinaryReader, T> read)
    {
        using var stream = new MemoryStream();
        write(new BinaryWriter(stream));
        stream.Position = 0;
        var message = read(new BinaryReader(stream));
        Assert.Equal(stream.Length, stream.Position);
        return message;
    }

    private static ParticleState Send(ParticleState state) => Send(state.Clone().Write, ParticleState.Read);

    private void Rebuild()
    {
        _inFlight.Clear();
        _journal.ForEach(row => Coordinator.Remember(row.Point, row.Fitness));
        _particles = [.. Enumerable.Range(0, _setup.Particles).Select(index =>
            (Coordinator.MovedState(index) ?? Coordinator.AcceptedState(index)) is { } state ? new Particle(_setup, Send(state)) : new Particle(_setup, index))];
        _districts = [.. Enumerable.Range(0, Neighborhood.DistrictCount(_setup)).Select(district => new Neighborhood(_setup, district))];
        foreach (var (number, district) in _districts.Index())
        {
            foreach (var state in Neighborhood.MembersOf(_setup, number).Select(Coordinator.AcceptedState).OfType<ParticleState>())
            {
                district.Update(Send(state));
            }
        }
    }

    private void Move()
    {
        if (Coordinator.Movers.IsEmpty)
        {
            return;
        }

        var parameters = Send(Coordinator.StepParameters.Clone().Write, StepParameters.Read);
        foreach (var index in Coordinator.Movers)
        {
            var guide = _districts[Neighborhood.DistrictOf(_setup, index)].GuideFor(index, parameters);
            _particles[index].Move(parameters, Send(guide.Clone().Write, NeighborhoodBest.Read));
            Coordinator.Moved(Send(_particles[index].State));
        }

        Coordinator.Admit();
    }

    private void RecordBatch()
    {
        while (_inFlight.Count < Slots && Coordinator.TryTakeTicket(out var ticket))
        {
            _inFlight.Add(ticket);
        }

        Assert.NotEmpty(_inFlight);
        for (var count = _arrivals.Next(1, 4); count > 0 && _inFlight.Count > 0; count--)
        {
            var state = Coordinator.MovedState(_inFlight[_arrivals.Next(_inFlight.Count)])!;
            _inFlight.Remove(state.Index);
            var fitness = Fitness.Of(_setup.Goal, _objective(state.Point), 0);
            _journal.Add((Fingerprint.Of(state.Point), fitness));
            History.Add(Swarms.Line(state.Iteration, state.Index, state.Point));
            Coordinator.Record(state.Index, fitness, null);
        }
    }

    private void EndWave()
    {
        foreach (var index in Coordinator.TakeWave())
        {
            _particles[index].Accept(Send(Coordinator.OutcomeOf(index).Write, Outcome.Read));
            var state = Send(_particles[index].State);
            Array.ForEach(Neighborhood.ListenersOf(_setup, index), district => _districts[district].Update(state));
            Coordinator.Accepted(state);
        }

        Coordinator.Advance();
    }
}
