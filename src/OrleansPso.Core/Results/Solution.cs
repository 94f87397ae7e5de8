using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>A point that is a run's answer, or one of them, and the evaluation that it is known by.</summary>
/// <param name="Iteration">0 for a result of an earlier run.</param>
/// <param name="Particle">The one that went there.</param>
/// <param name="Point">As the objective saw it.</param>
/// <param name="Fitness">How good it is.</param>
/// <param name="Goals">Where there are several, each minimized.</param>
internal sealed record Solution(long Iteration, int Particle, double[] Point, Fitness Fitness, double[]? Goals = null) : IWritable
{
    /// <summary>The earlier evaluation first. Those of an earlier run go by their points.</summary>
    public static Comparer<Solution> InOrder { get; } = Comparer<Solution>.Create((one, other) =>
        (one.Iteration, one.Particle).CompareTo((other.Iteration, other.Particle)) is not 0 and var order ? order : one.Point.AsSpan().SequenceCompareTo(other.Point));

    public static Solution Read(BinaryReader reader) => new(reader.ReadInt64(), reader.ReadInt32(), reader.ReadDoubles(), Fitness.Read(reader), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Iteration);
        writer.Write(Particle);
        writer.WriteDoubles(Point);
        Fitness.Write(writer);
        writer.WriteOptionalDoubles(Goals);
    }
}
