using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// Turns release 1's checkpoint, which was one blob, into version 1 of each section. Stores hold such blobs for ever, so
/// this must go on writing exactly that version, whatever becomes of the types whose layout it borrows.
/// </summary>
internal sealed class Release1Checkpoint
{
    /// <summary>The name under which the store's migration keeps the blob.</summary>
    public const string SectionName = "release-1";

    private const int CountersBytes = 40;
    private const int StopCriteriaBytes = 48;

    private readonly SwarmSetup _setup;
    private readonly BinaryReader _reader;
    private readonly int _size;

    private Release1Checkpoint(SwarmSetup setup, BinaryReader reader)
    {
        (_setup, _reader) = (setup, reader);
        (var format, _size, var dimensions) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        if (format != 1 || _size != setup.Particles || dimensions != setup.Space.Dimensions)
        {
            throw new InvalidDataException("The checkpoint holds another swarm than the problem's.");
        }
    }

    /// <summary>Any other checkpoint is returned as it is.</summary>
    public static IReadOnlyList<Snapshot> Upgrade(IReadOnlyList<Snapshot> checkpoint, SwarmSetup setup)
    {
        if (checkpoint is not [{ Name: SectionName } blob])
        {
            return checkpoint;
        }

        using var reader = blob.Open(1);
        return new Release1Checkpoint(setup, reader).Convert();
    }

    private Snapshot[] Convert()
    {
        var counters = _reader.ReadBytes(CountersBytes);
        var (best, leastViolating) = (ReadIncumbent(), ReadIncumbent());
        var moved = ReadStates();
        var requests = Snapshot.Of("requests", 1, writer => CopyRequests(writer, lastId: BitConverter.ToInt64(counters)));
        var (parameters, adapted) = ReadParameters();

        // The model of guided follows here. Its searches start over from the journal, so nothing up to the stop criteria is needed.
        var hasModel = _reader.ReadBoolean();
        var accepted = hasModel ? moved : ReadStates();
        var (outcomes, swarmBest, hasImproved) = hasModel ? (0, Fitness.Failed, false) : (_reader.ReadInt32(), Fitness.Read(_reader), _reader.ReadBoolean());
        parameters.Adapted = _setup.Method == Method.AdaptiveNeighborhood ? [.. adapted, _reader.ReadInt64()] : adapted;

        // Only the list of idle particles comes after the stop criteria.
        _reader.BaseStream.Seek(-StopCriteriaBytes - (sizeof(int) * (1 + moved.Count(state => state is null))), SeekOrigin.End);
        ParticleState?[] states = [.. moved.Zip(accepted, Merge)];
        return
        [
            new("counters", 1, counters),
            Snapshot.Of("best", 1, (best.IsEvaluated ? best : leastViolating).Write),
            Snapshot.Of("iterations", 1, writer =>
            {
                parameters.Write(writer);
                writer.Write(outcomes);
                (hasImproved ? Fitness.Failed : swarmBest).Write(writer);
            }),
            Snapshot.Of("schedule", 1, writer => WriteSchedule(writer, states, moved)),
            requests,
            new("stop", 1, _reader.ReadBytes(StopCriteriaBytes)),
            .. Sections.Particles.SaveAll(states.OfType<ParticleState>(), _setup.Space.Dimensions),
        ];
    }

    private Incumbent ReadIncumbent()
    {
        var incumbent = new Incumbent(0);
        incumbent.ReadRecord(_reader);
        return incumbent;
    }

    private ParticleState?[] ReadStates() => [.. Enumerable.Range(0, _size).Select(_ => _reader.ReadBoolean() ? ReadState() : null)];

    private ParticleState ReadState()
    {
        var (position, point, velocity, best) = (_reader.ReadDoubles(), _reader.ReadOptionalDoubles(), _reader.ReadDoubles(), _reader.ReadDoubles());

        // What only guided remembered.
        _reader.ReadDoubles();
        return new()
        {
            Position = position,
            Point = point ?? position,
            Velocity = velocity,
            BestPosition = best,
            Index = _reader.ReadInt32(),
            Iteration = _reader.ReadInt64(),
            BestFitness = Fitness.Read(_reader),
            Fitness = Fitness.Read(_reader),
            Repeats = _reader.ReadInt32(),
        };
    }

    /// <summary>Release 1 kept a particle both as it had moved and as it had last accepted an outcome.</summary>
    private ParticleState? Merge(ParticleState? moved, ParticleState? accepted) => (moved ?? accepted) is not { } latest ? null : new()
    {
        Index = latest.Index,
        Iteration = latest.Iteration,
        Position = latest.Position,
        Point = latest.Point,
        Velocity = latest.Velocity,
        BestPosition = latest.BestPosition,
        BestFitness = latest.BestFitness,
        Fitness = latest.Fitness,
        Repeats = latest.Repeats,
        ReportedBest = accepted?.BestFitness,
        ReportedPosition = _setup.Settings.NeedsMotion ? (accepted ?? latest).Position : [],
        ReportedVelocity = _setup.Settings.NeedsMotion ? (accepted ?? latest).Velocity : [],
    };

    /// <summary>Its evaluations have their place in the journal as their id, so the open requests are numbered on from there.</summary>
    private void CopyRequests(BinaryWriter writer, long lastId)
    {
        // The answered particles, then the resting ones.
        for (var queue = 0; queue < 2; queue++)
        {
            var particles = new ParticleQueue();
            particles.Read(_reader);
            particles.Write(writer);
            for (var i = 0; i < particles.Count; i++)
            {
                Outcome.Read(_reader).Write(writer);
            }
        }

        for (var particle = _reader.ReadInt32(); particle != PointCache.None; particle = _reader.ReadInt32())
        {
            writer.Write(particle);
            writer.Write(++lastId);
        }

        writer.Write(PointCache.None);
        writer.Write(lastId);
    }

    /// <summary>They had a field for every value that any method adapted.</summary>
    private (StepParameters Parameters, double[] Adapted) ReadParameters()
    {
        var parameters = new StepParameters
        {
            Iteration = _reader.ReadInt64(),
            SwarmSize = _size,
            Progress = _reader.ReadDouble(),
            BestValue = _reader.ReadDouble(),
            MeanValue = _reader.ReadDouble(),
        };
        var (inertia, cognitive, social) = (_reader.ReadDouble(), _reader.ReadDouble(), _reader.ReadDouble());
        var (neighbors, linksDrawn, elite) = (_reader.ReadInt32(), _reader.ReadInt64(), _reader.ReadInt32());
        return (parameters, _setup.Method switch
        {
            Method.Adaptive => [inertia, cognitive, social, elite],
            Method.AdaptiveNeighborhood => [inertia, neighbors],
            Method.Spso2011 => [linksDrawn],
            _ => [],
        });
    }

    private void WriteSchedule(BinaryWriter writer, ParticleState?[] states, ParticleState?[] moved)
    {
        var blocks = _setup.BlocksOf(_size);
        writer.Write(_size);
        writer.Write(false);
        writer.WriteList([.. Enumerable.Range(0, _size)], particle =>
        {
            writer.Write((states[particle]?.Iteration ?? 0) + 1);
            writer.WriteOptional(moved[particle] is null ? null : new NeighborhoodId(blocks.BlockOf(particle), _setup.Settings.Topology.Name));
        });
    }
}
