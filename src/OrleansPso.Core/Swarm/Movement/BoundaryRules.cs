namespace OrleansPso.Core.Swarm.Movement;

/// <summary>Folds a coordinate back between its bounds, however many widths it has overshot.</summary>
internal static class BoundaryRules
{
    /// <summary>Mirrors it at the bounds as often as it takes. Each mirroring reverses the velocity.</summary>
    public static (double Position, double Velocity) Reflect(double position, double velocity, double lower, double upper)
    {
        var width = upper - lower;
        var (near, far, inward) = position < lower ? (lower, upper, 1) : (upper, lower, -1);
        var overshoot = Remainder(Math.Abs(position - near), 2 * width);
        return overshoot <= width
            ? (Math.Clamp(near + (inward * overshoot), lower, upper), -velocity)
            : (Math.Clamp(far - (inward * (overshoot - width)), lower, upper), velocity);
    }

    /// <summary>Brings it back in from the other side.</summary>
    public static double Wrap(double position, double lower, double upper) =>
        position < lower
            ? Math.Max(upper - Remainder(lower - position, upper - lower), lower)
            : Math.Min(lower + Remainder(position - upper, upper - lower), upper);

    private static double Remainder(double distance, double period) => period > 0 ? distance % period : 0;
}
