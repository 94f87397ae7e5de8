using System.Runtime.InteropServices;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>All that a particle knows. Its <see cref="Particle"/> changes it in place, so whoever keeps it for later keeps a clone.</summary>
internal sealed class ParticleState
{
    public required int Index { get; init; }

    /// <summary>How often it has moved: 1 at its first position. In sync mode this is the swarm's iteration.</summary>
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

    /// <summary>What the method's <see cref="MoveRule"/> keeps from move to move. Zeros at first.</summary>
    public required double[] Memory { get; init; }

    public static ParticleState Unplaced(int index, int dimensions, int memory = 0) => new()
    {
        Index = index,
        Position = new double[dimensions],
        Velocity = new double[dimensions],
        Point = new double[dimensions],
        BestPosition = new double[dimensions],
        Memory = memory == 0 ? [] : new double[memory],
    };

    public static ParticleState Read(BinaryReader reader)
    {
        var position = reader.ReadDoubles();
        return new()
        {
            Position = position,
            Point = reader.ReadOptionalDoubles() ?? position.AsSpan().ToArray(),
            Velocity = reader.ReadDoubles(),
            BestPosition = reader.ReadDoubles(),
            Memory = reader.ReadDoubles(),
            Index = reader.ReadInt32(),
            Iteration = reader.ReadInt64(),
            BestFitness = Fitness.Read(reader),
            Fitness = Fitness.Read(reader),
            Repeats = reader.ReadInt32(),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Position);
        writer.WriteOptionalDoubles(MemoryMarshal.AsBytes(Point.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(Position.AsSpan())) ? null : Point);
        writer.WriteDoubles(Velocity);
        writer.WriteDoubles(BestPosition);
        writer.WriteDoubles(Memory);
        writer.Write(Index);
        writer.Write(Iteration);
        BestFitness.Write(writer);
        Fitness.Write(writer);
        writer.Write(Repeats);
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
        Memory = Memory.AsSpan().ToArray(),
    };
}
