using OrleansPso.Core.Constraints;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;

namespace OrleansPso;

/// <summary>
/// A condition on the variables alone. It is checked before a point goes to the objective, which never sees one that misses it.
/// Its measure is called many times for each evaluation, so it must be cheap and depend on the point only.
/// </summary>
public sealed class Constraint
{
    private Constraint(Func<ReadOnlySpan<double>, double> measure, double sign, double level, double? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(measure);
        Setting.Require(double.IsFinite(level), "A constraint's level", $"must be a finite number, but is {level}");
        Residual = point => sign * (measure(point) - level);
        Tolerance = tolerance;
    }

    internal Func<ReadOnlySpan<double>, double> Residual { get; }

    /// <summary>Null for an inequality.</summary>
    internal double? Tolerance { get; }

    /// <summary>The measure must not be above the level.</summary>
    public static Constraint AtMost(Func<ReadOnlySpan<double>, double> measure, double level) => new(measure, 1, level);

    /// <summary>The measure must not be below the level.</summary>
    public static Constraint AtLeast(Func<ReadOnlySpan<double>, double> measure, double level) => new(measure, -1, level);

    /// <summary>The measure must be within 1e-6 of the level, or within that share of a level below 0.01 in size, other than 0.</summary>
    public static Constraint EqualTo(Func<ReadOnlySpan<double>, double> measure, double level) =>
        new(measure, 1, level, EqualityTolerance.For(EqualityTolerance.OverVariables, Math.Abs(level)));

    /// <summary>The measure must be within an absolute tolerance of the level.</summary>
    public static Constraint EqualTo(Func<ReadOnlySpan<double>, double> measure, double level, double tolerance = 1e-6) =>
        new(measure, 1, level, Setting.InRange("A constraint's tolerance", tolerance, 0, SpaceLimits.Bound));
}
