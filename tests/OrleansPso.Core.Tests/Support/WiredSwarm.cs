using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Trials;

namespace OrleansPso.Core.Tests;

/// <summary>
/// Hosts a swarm as grains on many silos do: every message is written and read, a few slots return results out of order, a
/// neighborhood may be lost before any call, and at any pause everything may be rebuilt from a checkpoint and the journal.
/// </summary>
internal sealed class WiredSwarm : ISwarmHost
{
    private readonly SwarmSetup _setup;
    private readonly Func<ReadOnlySpan<double>, double> _objective;
    private readonly Random _arrivals = new(7);
    private readonly Dictionary<Fingerprint, Fitness> _journal = [];
    private readonly List<OpenTrial> _inFlight = [];
    private readonly Dictionary<int, Neighborhood> _neighborhoods = [];
    private SwarmStepper _stepper;

    public WiredSwarm(SwarmSetup setup, Func<ReadOnlySpan<double>, double> objective, long? limit)
    {
        (_setup, _objective) = (setup, objective);
        Coordinator = new Coordinator(setup, limit);
        Coordinator.Resize(setup.Particles);
        _stepper = new SwarmStepper(setup, Coordinator, this);
    }

    public Coordinator Coordinator { get; private set; }

    public int Slots { get; init; } = 5;

    /// <summary>Those that the objective sums the squares of.</summary>
    public Func<double[], double[]>? Residuals { get; init; }

    /// <summary>In place of the objective, for results that are more than a value of the point.</summary>
    public Func<OpenTrial, Outcome>? Outcomes { get; init; }

    /// <summary>Asked before each call to a neighborhood.</summary>
    public Func<bool> LosesNeighborhood { get; init; } = () => false;

    /// <summary>The evaluations in the order of their results.</summary>
    public List<string> History { get; } = [];

    public List<(long Id, NeighborhoodId Neighborhood, long Iteration, int Particle)> Requests { get; } = [];

    public long LargestMessage { get; private set; }

    /// <summary>Runs until stopped. <paramref name="pause"/> is called wherever a checkpoint may be taken.</summary>
    public WiredSwarm Run(Action<WiredSwarm>? pause = null)
    {
        while (Coordinator.Stopped is null)
        {
            if (_stepper.CanStep)
            {
                _stepper.StepAsync().AsTask().GetAwaiter().GetResult();
            }
            else
            {
                RecordBatch();
            }

            pause?.Invoke(this);
        }

        return this;
    }

    public WiredSwarm Restore(long? limit, IReadOnlyList<Snapshot>? checkpoint = null)
    {
        Coordinator = Coordinator.Restore(_setup, checkpoint ?? Coordinator.Save(), limit);
        _stepper = new SwarmStepper(_setup, Coordinator, this);
        _inFlight.Clear();
        _neighborhoods.Clear();
        return this;
    }

    public ValueTask ConsultAsync(List<Consultation> consultations)
    {
        foreach (var consultation in consultations)
        {
            for (var isComplete = false; !isComplete;)
            {
                if (LosesNeighborhood())
                {
                    _neighborhoods.Remove(consultation.Neighborhood.Number);
                    consultation.Rewind();
                }

                var (briefing, advice) = (Send(consultation.NextBriefing().Clone(_setup.Rule.TakesProposals), Briefing.Read), new Advice());
                var neighborhood = _neighborhoods[briefing.Neighborhood] =
                    briefing.Origin is { } origin ? _setup.OpenNeighborhood(briefing.Neighborhood, origin) : _neighborhoods[briefing.Neighborhood];
                neighborhood.Consult(briefing, advice);
                advice.Snapshot = advice.HasLearned ? neighborhood.Save() : null;
                (consultation.Advice, isComplete) = (Send(advice, Advice.Read), briefing.IsComplete);
            }
        }

        return default;
    }

    public ValueTask MoveAsync(List<Consultation> advised)
    {
        foreach (var consultation in advised)
        {
            foreach (var (mover, best) in consultation.Movers.Zip(consultation.Advice.Bests))
            {
                var particle = new Particle(_setup, mover.Particle, mover.State?.Clone());
                particle.Move(mover, Send(Coordinator.Parameters, StepParameters.Read), best);
                Coordinator.Moved(Send(particle.State, ParticleState.Read), consultation.Neighborhood);
                var point = Fingerprint.Of(particle.State.Point);
                if (_journal.TryGetValue(point, out var known))
                {
                    Coordinator.Remember(point, known);
                }
            }
        }

        return default;
    }

    public ValueTask AcceptAsync(ReadOnlyMemory<int> particles)
    {
        foreach (var index in particles.Span)
        {
            var particle = new Particle(_setup, Coordinator.Particles[index]!.Clone());
            particle.Accept(Coordinator.OutcomeOf(index));
            Coordinator.Accepted(Send(particle.State, ParticleState.Read));
        }

        return default;
    }

    public ValueTask AdvanceAsync()
    {
        Coordinator.Advance();
        return default;
    }

    public void Close(int neighborhood) => _neighborhoods.Remove(neighborhood);

    private T Send<T>(T value, Func<BinaryReader, T> read)
        where T : IWritable
    {
        using var reader = BinaryFormat.ReaderOf(BinaryFormat.ToBytes(value.Write));
        var message = read(reader);
        Assert.Equal(reader.BaseStream.Length, reader.BaseStream.Position);
        LargestMessage = Math.Max(LargestMessage, reader.BaseStream.Length);
        return message;
    }

    private void RecordBatch()
    {
        while (_inFlight.Count < Slots && Coordinator.TakeTrial() is { } taken)
        {
            _inFlight.Add(taken);
        }

        Assert.NotEmpty(_inFlight);
        for (var count = _arrivals.Next(1, 4); count > 0 && _inFlight.Count > 0; count--)
        {
            var trial = _inFlight[_arrivals.Next(_inFlight.Count)];
            _inFlight.Remove(trial);

            var fitness = Fitness.Of(_setup.Goal, _objective(trial.Point), 0);
            _journal[Fingerprint.Of(trial.Point)] = fitness;
            History.Add(Swarms.Line(trial.Id.Iteration, trial.Id.Particle, trial.Point));
            Requests.Add((trial.Number, trial.Neighborhood!, trial.Id.Iteration, trial.Id.Particle));
            Coordinator.Record(trial, Outcomes?.Invoke(trial) ?? Outcome.Of(fitness, null, fitness.IsFailed ? null : Residuals?.Invoke(trial.Point)));
        }
    }
}
