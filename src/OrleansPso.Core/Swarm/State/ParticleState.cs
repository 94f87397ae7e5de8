using System.Runtime.InteropServices;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>All that a particle knows. The particle changes it in place, so a particle in a grain hands out clones.</summary>
internal sealed class ParticleState : IWritable
{
    public required int Index { get; init; }

    /// <summary>The iteration of its last move, from 1. In sync mode this is the swarm's iteration.</summary>
    public long Iteration { get; set; }

    public required double[] Position { get; init; }

    public required double[] Velocity { get; init; }

    /// <summary>The position as the objective sees it.</summary>
    public required double[] Point { get; init; }

    /// <summary>pBest. It follows the position for as long as every point has failed.</summary>
    public required double[] BestPosition { get; init; }

    public Fitness BestFitness { get; set; } = Fitness.Failed;

    /// <summary>Of the last point that was answered.</summary>
    public Fitness Fitness { get; set; } = Fitness.Failed;

    /// <summary>How many of its last points in a row were cached or rejected.</summary>
    public int Repeats { get; set; }

    /// <summary>
    /// <see cref="BestFitness"/> as of its last outcome, and null before the first. Neighbors know a particle by what it reported then,
    /// so one state is enough to restore both a particle that has moved on and its neighborhoods.
    /// </summary>
    public Fitness? ReportedBest { get; set; }

    /// <summary>Empty, like <see cref="ReportedVelocity"/>, unless the topology or flocking needs it.</summary>
    public double[] ReportedPosition { get; init; } = [];

    public double[] ReportedVelocity { get; init; } = [];

    /// <summary>Where every position <paramref name="isPlain"/>, and so its own point, one array serves as both.</summary>
    public static ParticleState Unplaced(int index, int dimensions, bool reportsMotion, bool isPlain)
    {
        var position = new double[dimensions];
        return new()
        {
            Index = index,
            Position = position,
            Velocity = new double[dimensions],
            Point = isPlain ? position : new double[dimensions],
            BestPosition = new double[dimensions],
            ReportedPosition = reportsMotion ? new double[dimensions] : [],
            ReportedVelocity = reportsMotion ? new double[dimensions] : [],
        };
    }

    public static ParticleState Read(BinaryReader reader)
    {
        var position = reader.ReadDoubles();
        return new()
        {
            Position = position,
            Point = reader.ReadOptionalDoubles() ?? position.AsSpan().ToArray(),
            Velocity = reader.ReadDoubles(),
            BestPosition = reader.ReadDoubles(),
            Index = reader.ReadInt32(),
            Iteration = reader.ReadInt64(),
            BestFitness = Fitness.Read(reader),
            Fitness = Fitness.Read(reader),
            Repeats = reader.ReadInt32(),
            ReportedBest = reader.ReadBoolean() ? Fitness.Read(reader) : null,
            ReportedPosition = reader.ReadDoubles(),
            ReportedVelocity = reader.ReadDoubles(),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Position);
        writer.WriteOptionalDoubles(MemoryMarshal.AsBytes(Point.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(Position.AsSpan())) ? null : Point);
        writer.WriteDoubles(Velocity);
        writer.WriteDoubles(BestPosition);
        writer.Write(Index);
        writer.Write(Iteration);
        BestFitness.Write(writer);
        Fitness.Write(writer);
        writer.Write(Repeats);
        writer.Write(ReportedBest.HasValue);
        ReportedBest?.Write(writer);
        writer.WriteDoubles(ReportedPosition);
        writer.WriteDoubles(ReportedVelocity);
    }

    public ParticleState Clone() => new()
    {
        Index = Index,
        Iteration = Iteration,
        Position = Position.AsSpan().ToArray(),
        Velocity = Velocity.AsSpan().ToArray(),
        Point = Point.AsSpan().ToArray(),
        BestPosition = BestPosition.AsSpan().ToArray(),
        BestFitness = BestFitness,
        Fitness = Fitness,
        Repeats = Repeats,
        ReportedBest = ReportedBest,
        ReportedPosition = ReportedPosition.AsSpan().ToArray(),
        ReportedVelocity = ReportedVelocity.AsSpan().ToArray(),
    };
}
