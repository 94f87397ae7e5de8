using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>
/// gBest: the one place that decides which point of a run is its best. Until an evaluation has succeeded, that is the rejected
/// point which came closest to meeting the constraints.
/// </summary>
internal sealed class Incumbent(int dimensions)
{
    public Fitness Fitness { get; private set; } = Fitness.Failed;

    /// <summary>Whether the best is an evaluation, and so an answer.</summary>
    public bool IsEvaluated => Fitness.HasValue;

    public bool IsRejected => !Fitness.HasValue && !Fitness.IsFailed;

    public double[] Point { get; private set; } = new double[dimensions];

    public long Iteration { get; private set; }

    public int Particle { get; private set; }

    /// <summary>Returns whether the point is the new best. Ties go to the earlier iteration, then the lower particle, whatever the order of offers.</summary>
    public bool Offer(long iteration, int particle, ReadOnlySpan<double> point, Fitness fitness)
    {
        var wins = fitness.IsBetterThan(Fitness) || (fitness == Fitness && (iteration, particle).CompareTo((Iteration, Particle)) < 0);
        if (wins)
        {
            (Fitness, Iteration, Particle) = (fitness, iteration, particle);
            point.CopyTo(Point);
        }

        return wins;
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
