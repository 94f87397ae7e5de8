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

/// <summary>The answer to a particle's point. Only an evaluation has more than a fitness.</summary>
/// <param name="Fitness">How good it is.</param>
/// <param name="Kind">Who gave it.</param>
/// <param name="Constraints">Those over outputs, met at or below 0.</param>
/// <param name="Residuals">Those of a fit, as <see cref="Results.Residuals.Sketch"/> gives them.</param>
internal readonly record struct Outcome(Fitness Fitness, OutcomeKind Kind, double[]? Constraints = null, double[]? Residuals = null)
{
    // A bit beside the kind, so that checkpoints without residuals read as before.
    private const int HasResiduals = 0x80;

    public static Outcome Read(BinaryReader reader)
    {
        var (fitness, kind) = (Fitness.Read(reader), reader.ReadByte());
        return new(fitness, (OutcomeKind)(kind & ~HasResiduals), reader.ReadOptionalDoubles(), kind >= HasResiduals ? reader.ReadDoubles() : null);
    }

    public void Write(BinaryWriter writer)
    {
        Fitness.Write(writer);
        writer.Write((byte)((int)Kind | (Residuals is null ? 0 : HasResiduals)));
        writer.WriteOptionalDoubles(Constraints);
        if (Residuals is not null)
        {
            writer.WriteDoubles(Residuals);
        }
    }
}
