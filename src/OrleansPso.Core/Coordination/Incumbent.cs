using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Coordination;

/// <summary>The best of the points offered to it. Ties go to the earlier iteration, then the lower particle, whatever the order of offers.</summary>
internal sealed class Incumbent(int dimensions)
{
    public Fitness Fitness { get; private set; } = Fitness.Failed;

    public bool Exists => !Fitness.IsFailed;

    public double[] Point { get; private set; } = new double[dimensions];

    public long Iteration { get; private set; }

    public int Particle { get; private set; }

    public void Offer(ParticleState state, Fitness fitness)
    {
        if (fitness.IsBetterThan(Fitness) || (fitness == Fitness && (state.Iteration, state.Index).CompareTo((Iteration, Particle)) < 0))
        {
            (Fitness, Iteration, Particle) = (fitness, state.Iteration, state.Index);
            state.Point.AsSpan().CopyTo(Point);
        }
    }

    public void Write(BinaryWriter writer)
    {
        Fitness.Write(writer);
        writer.WriteDoubles(Point);
        writer.Write(Iteration);
        writer.Write(Particle);
    }

    public void Read(BinaryReader reader) =>
        (Fitness, Point, Iteration, Particle) = (Fitness.Read(reader), reader.ReadDoubles(), reader.ReadInt64(), reader.ReadInt32());
}
