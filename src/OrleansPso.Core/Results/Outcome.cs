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
/// <param name="Fitness">How good it is. Of several goals, it has the first.</param>
/// <param name="Kind">Who gave it.</param>
/// <param name="Constraints">Those over outputs, met at or below 0.</param>
/// <param name="Residuals">Those of a fit, as <see cref="Results.Residuals.Sketch"/> gives them.</param>
/// <param name="Goals">Where there are several: each minimized, like the fitness's value.</param>
/// <param name="Repeats">How many further evaluations of its point it is the mean of.</param>
internal readonly record struct Outcome(Fitness Fitness, OutcomeKind Kind, double[]? Constraints = null, double[]? Residuals = null, double[]? Goals = null, int Repeats = 0)
{
    // Bits beside the kind, so that an outcome without these takes no room for them.
    private const int HasResiduals = 0x80;
    private const int HasGoals = 0x40;
    private const int HasRepeats = 0x20;

    /// <summary>Of an evaluation. One that has failed keeps nothing else.</summary>
    public static Outcome Of(Fitness fitness, double[]? constraints = null, double[]? residuals = null, double[]? goals = null) =>
        fitness.IsFailed ? new(fitness, OutcomeKind.Evaluated) : new(fitness, OutcomeKind.Evaluated, constraints, residuals, goals);

    public static Outcome Read(BinaryReader reader)
    {
        var (fitness, kind) = (Fitness.Read(reader), reader.ReadByte());
        return new(
            fitness,
            (OutcomeKind)(kind % HasRepeats),
            reader.ReadOptionalDoubles(),
            (kind & HasResiduals) != 0 ? reader.ReadDoubles() : null,
            (kind & HasGoals) != 0 ? reader.ReadDoubles() : null,
            (kind & HasRepeats) != 0 ? reader.ReadInt32() : 0);
    }

    public void Write(BinaryWriter writer)
    {
        Fitness.Write(writer);
        writer.Write((byte)((int)Kind | (Residuals is null ? 0 : HasResiduals) | (Goals is null ? 0 : HasGoals) | (Repeats == 0 ? 0 : HasRepeats)));
        writer.WriteOptionalDoubles(Constraints);
        if (Residuals is not null)
        {
            writer.WriteDoubles(Residuals);
        }

        if (Goals is not null)
        {
            writer.WriteDoubles(Goals);
        }

        if (Repeats > 0)
        {
            writer.Write(Repeats);
        }
    }

    /// <summary>The mean with one more evaluation of the same point. Both have values.</summary>
    public Outcome AveragedWith(Outcome next)
    {
        var draws = Repeats + 2;
        double[]? constraints = Constraints is null || next.Constraints is null ? Constraints : [.. Constraints.Zip(next.Constraints, Mean)];
        return new(Fitness.Of(Goal.Minimize, Mean(Fitness.Value, next.Fitness.Value), constraints), Kind, constraints, Repeats: Repeats + 1);

        double Mean(double mean, double value) => mean + (value / draws) - (mean / draws);
    }
}
