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

/// <summary>The answer to a particle's point. Only an evaluation that succeeded has more than a fitness.</summary>
/// <param name="Fitness">The first goal, and by how much the constraints are missed.</param>
/// <param name="Kind">Who gave it.</param>
/// <param name="Vector">Null also where the fitness says it all, so that a plain value costs no allocation.</param>
/// <param name="Repeats">How many further evaluations of its point it is the mean of.</param>
internal readonly record struct Outcome(Fitness Fitness, OutcomeKind Kind, ResultVector? Vector = null, int Repeats = 0)
{
    // Stored beside the kind, so that an outcome without these takes no room for them.
    private const int ResidualsBit = 0x80;
    private const int GoalsBit = 0x40;
    private const int RepeatsBit = 0x20;

    /// <summary>Whether it is an evaluation that succeeded.</summary>
    public bool IsSuccess => Kind == OutcomeKind.Evaluated && Fitness.HasValue;

    /// <summary>Each minimized. Empty unless it <see cref="IsSuccess"/>.</summary>
    public ArraySegment<double> Goals => Vector?.Goals ?? (IsSuccess ? new[] { Fitness.Value } : []);

    public ArraySegment<double> Constraints => Vector?.Constraints ?? ArraySegment<double>.Empty;

    public ArraySegment<double> Residuals => Vector?.Residuals ?? ArraySegment<double>.Empty;

    /// <summary>Of an evaluation. One that has failed keeps nothing else. A single goal is in the fitness, and need not be given.</summary>
    public static Outcome Of(Fitness fitness, ReadOnlySpan<double> constraints = default, ReadOnlySpan<double> residuals = default, ReadOnlySpan<double> goals = default)
    {
        var isPlain = constraints.IsEmpty && residuals.IsEmpty && goals.Length <= 1;
        if (isPlain || fitness.IsFailed)
        {
            return new(fitness, OutcomeKind.Evaluated);
        }

        return new(fitness, OutcomeKind.Evaluated, new ResultVector(goals.IsEmpty ? [fitness.Value] : goals, constraints, residuals));
    }

    public static Outcome Read(BinaryReader reader)
    {
        var fitness = Fitness.Read(reader);
        var kind = reader.ReadByte();
        var constraints = reader.ReadOptionalDoubles();
        var residuals = (kind & ResidualsBit) != 0 ? reader.ReadDoubles() : null;
        var goals = (kind & GoalsBit) != 0 ? reader.ReadDoubles() : null;
        var repeats = (kind & RepeatsBit) != 0 ? reader.ReadInt32() : 0;
        return Of(fitness, constraints, residuals, goals) with { Kind = (OutcomeKind)(kind % RepeatsBit), Repeats = repeats };
    }

    public void Write(BinaryWriter writer)
    {
        var hasResiduals = Residuals.Count > 0;
        var hasGoals = Vector?.Goals.Count > 1;
        Fitness.Write(writer);
        writer.Write((byte)((int)Kind | (hasResiduals ? ResidualsBit : 0) | (hasGoals ? GoalsBit : 0) | (Repeats > 0 ? RepeatsBit : 0)));
        writer.Write(Constraints.Count > 0);
        if (Constraints.Count > 0)
        {
            writer.WriteDoubles(Constraints);
        }

        if (hasResiduals)
        {
            writer.WriteDoubles(Residuals);
        }

        if (hasGoals)
        {
            writer.WriteDoubles(Goals);
        }

        if (Repeats > 0)
        {
            writer.Write(Repeats);
        }
    }

    /// <summary>Null if it was not measured.</summary>
    public double? ConstraintAt(int index) => index < Constraints.Count ? Constraints[index] : null;

    /// <summary>For whoever makes no use of them, and would only store and send them.</summary>
    public Outcome WithoutResiduals() => Residuals.Count == 0 ? this : this with { Vector = Of(Fitness, Constraints, default, Goals).Vector };

    /// <summary>The mean of the goals and constraints with one more evaluation of the same point. Both have succeeded.</summary>
    public Outcome AveragedWith(Outcome next)
    {
        var draws = Repeats + 2;
        double[] goals = [.. Goals.Zip(next.Goals, Mean)];
        double[] constraints = next.Constraints.Count == 0 ? [.. Constraints] : [.. Constraints.Zip(next.Constraints, Mean)];
        return Of(Fitness.Of(Goal.Minimize, goals[0], constraints), constraints, default, goals) with { Repeats = Repeats + 1 };

        // A penalty may be the largest number there is.
        double Mean(double mean, double value) => Math.Clamp(mean + (value / draws) - (mean / draws), double.MinValue, double.MaxValue);
    }
}
