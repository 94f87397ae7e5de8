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

    /// <summary>Ties go to the earlier iteration, then the lower particle, so the order in which results arrive doesn't matter.</summary>
    public static bool Beats(Fitness fitness, (long Iteration, int Particle) origin, Fitness best, (long Iteration, int Particle) bestOrigin) =>
        fitness.IsBetterThan(best) || (fitness == best && origin.CompareTo(bestOrigin) < 0);

    /// <summary>Returns whether the point is the new best.</summary>
    public bool Offer(long iteration, int particle, ReadOnlySpan<double> point, Fitness fitness)
    {
        var wins = Beats(fitness, (iteration, particle), Fitness, (Iteration, Particle));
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
