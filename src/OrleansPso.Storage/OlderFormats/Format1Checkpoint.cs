using OrleansPso.Core.Coordination;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.OlderFormats;

/// <summary>
/// Turns the checkpoint of format 1, which was one blob, into the sections of format 2. It must go on writing exactly those,
/// whatever becomes of the types whose layout it borrows.
/// </summary>
internal sealed class Format1Checkpoint
{
    /// <summary>The name under which format 2 keeps the blob.</summary>
    public const string SectionName = "release-1";

    private const int EndOfList = -1;
    private const int CountersBytes = 40;
    private const int StopCriteriaBytes = 48;

    private readonly SwarmSetup _setup;
    private readonly BinaryReader _reader;
    private readonly int _size;

    private Format1Checkpoint(SwarmSetup setup, BinaryReader reader)
    {
        _setup = setup;
        _reader = reader;
        var format = reader.ReadInt32();
        _size = reader.ReadInt32();
        var dimensions = reader.ReadInt32();
        if (format != 1 || _size != setup.Particles || dimensions != setup.Space.Dimensions)
        {
            throw new InvalidDataException("The checkpoint holds another swarm than the problem's.");
        }
    }

    /// <param name="blob">The checkpoint.</param>
    /// <param name="setup">Of its run.</param>
    /// <param name="storedBest">The best result up to the checkpoint, which release 1 did not always replay.</param>
    public static Snapshot[] ToFormat2(Snapshot blob, SwarmSetup setup, JournalEntry? storedBest)
    {
        using var reader = blob.Open(1);
        return new Format1Checkpoint(setup, reader).Convert(storedBest?.ToScored(setup.Shape));
    }

    private static Snapshot BestSection(ScoredTrial best) => Snapshot.Of("best", 1, writer =>
    {
        best.Fitness.Write(writer);
        writer.WriteDoubles(best.Point);
        writer.Write(best.Id.Iteration);
        writer.Write(best.Id.Particle);
    });

    private Snapshot[] Convert(ScoredTrial? storedBest)
    {
        var counters = _reader.ReadBytes(CountersBytes);
        var best = ReadBest(storedBest);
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
            BestSection(best),
            Snapshot.Of("iterations", 1, writer =>
            {
                parameters.Write(writer);
                writer.Write(outcomes);
                (hasImproved ? Fitness.Failed : swarmBest).Write(writer);
            }),
            Snapshot.Of("schedule", 1, writer => WriteSchedule(writer, states, moved)),
            requests,
            new("stop", 1, _reader.ReadBytes(StopCriteriaBytes)),
            .. new CheckpointSection("particles", 1).SaveAll(states.OfType<ParticleState>(), SwarmLimits.ItemsAtOnce(_setup.Space.Dimensions)),
        ];
    }

    /// <summary>It kept the best evaluation, and then the rejected point that was nearest to being allowed.</summary>
    private ScoredTrial ReadBest(ScoredTrial? storedBest)
    {
        var best = ReadRecord();
        var closestRejected = ReadRecord();
        if (storedBest?.Fitness.IsBetterThan(best.Fitness) == true)
        {
            return storedBest;
        }

        return best.Fitness.HasValue ? best : closestRejected;
    }

    private ScoredTrial ReadRecord()
    {
        var fitness = Fitness.Read(_reader);
        var point = _reader.ReadDoubles();
        return new(new TrialId(Number: 0, _reader.ReadInt64(), _reader.ReadInt32()), point, Outcome.Of(fitness));
    }

    private ParticleState?[] ReadStates() => [.. Enumerable.Range(0, _size).Select(_ => _reader.ReadBoolean() ? ReadState() : null)];

    private ParticleState ReadState()
    {
        var position = _reader.ReadDoubles();
        var point = _reader.ReadOptionalDoubles();
        var velocity = _reader.ReadDoubles();
        var best = _reader.ReadDoubles();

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

    /// <summary>Its requests have no ids, so they are numbered on from its evaluations.</summary>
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

        for (var particle = _reader.ReadInt32(); particle != EndOfList; particle = _reader.ReadInt32())
        {
            writer.Write(particle);
            writer.Write(++lastId);
        }

        writer.Write(EndOfList);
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
        var inertia = _reader.ReadDouble();
        var cognitive = _reader.ReadDouble();
        var social = _reader.ReadDouble();
        var neighbors = _reader.ReadInt32();
        var linksDrawn = _reader.ReadInt64();
        var elite = _reader.ReadInt32();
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
