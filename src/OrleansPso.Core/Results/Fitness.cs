namespace OrleansPso.Core.Results;

/// <summary>How good a point is.</summary>
/// <param name="Value">Always minimized: the objective's value, negated when maximizing. Infinite where there is none.</param>
/// <param name="Violation">By how much the constraints are missed; 0 if they are met.</param>
internal readonly record struct Fitness(double Value, double Violation)
{
    /// <summary>Worse than anything else, and so also the best of nothing.</summary>
    public static Fitness Failed => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Whether an evaluation gave a number.</summary>
    public bool HasValue => Value < double.PositiveInfinity;

    public bool IsFailed => Violation == double.PositiveInfinity;

    public bool IsFeasible => Violation == 0;

    /// <summary>The fitness of an objective's result. One that is not a finite number has failed.</summary>
    public static Fitness Of(Goal goal, double value, double violation) =>
        double.IsFinite(value)
            ? new(goal == Goal.Maximize ? -value : value, violation < double.MaxValue ? violation : double.MaxValue)
            : Failed;

    /// <summary>The same from the constraints over outputs, which fail it too unless they are finite.</summary>
    public static Fitness Of(Goal goal, double value, ReadOnlySpan<double> constraints)
    {
        var violation = 0.0;
        foreach (var residual in constraints)
        {
            value = double.IsFinite(residual) ? value : double.NaN;
            violation += Math.Max(residual, 0);
        }

        return Of(goal, value, violation);
    }

    /// <summary>The fitness of a point that was not evaluated because it misses a constraint over the variables.</summary>
    public static Fitness Rejected(double violation) => new(double.PositiveInfinity, Math.Min(violation, double.MaxValue));

    public static Fitness Read(BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDouble());

    /// <summary>The value with the sign that the objective gave it.</summary>
    public double ValueFor(Goal goal) => goal == Goal.Maximize ? -Value : Value;

    /// <summary>Evaluated beats rejected, which beats failed. Then the smaller violation wins, then the smaller value.</summary>
    public bool IsBetterThan(Fitness other) =>
        Violation == other.Violation ? Value < other.Value
        : HasValue == other.HasValue ? Violation < other.Violation
        : HasValue;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Value);
        writer.Write(Violation);
    }
}
