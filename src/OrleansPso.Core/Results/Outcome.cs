using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Results;

/// <summary>How a particle's point was answered. The numbers are stored in checkpoints.</summary>
internal enum OutcomeKind : byte
{
    /// <summary>By the objective, successfully or not.</summary>
    Evaluated = 0,

    /// <summary>By an evaluation of the same point for another particle or iteration.</summary>
    Cached = 1,

    /// <summary>By a constraint over the variables, which it misses.</summary>
    Rejected = 2,
}

/// <summary>The answer to a particle's point. Only an evaluation has <paramref name="Constraints"/>: those over outputs, met at or below 0.</summary>
internal readonly record struct Outcome(Fitness Fitness, OutcomeKind Kind, double[]? Constraints = null)
{
    public static Outcome Read(BinaryReader reader) => new(Fitness.Read(reader), (OutcomeKind)reader.ReadByte(), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        Fitness.Write(writer);
        writer.Write((byte)Kind);
        writer.WriteOptionalDoubles(Constraints);
    }
}
