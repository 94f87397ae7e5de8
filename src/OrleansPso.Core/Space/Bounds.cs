namespace OrleansPso.Core.Space;

internal static class Bounds
{
    // As a share of the range, or of the bound where the range is vast. A swarm that is reflected by a bound only creeps up to it.
    private const double NearBound = 1e-6;

    /// <summary>"lower" or "upper" if a scalar has a value at that end of its range.</summary>
    public static string? BoundAt(this SearchSpace space, int column, double value)
    {
        var scalar = space.VariableAt(column);
        var scale = scalar.Scale;
        if (!scalar.IsOrdered || scale.Count <= 2)
        {
            return null;
        }

        // The last step may fall short of max.
        return IsNear(scale.Min) ? "lower" : IsNear(scale.Decode(scale.Upper)) ? "upper" : null;

        bool IsNear(double bound) => scale.Step > 0
            ? value == bound
            : Math.Abs(scale.Encode(value) - scale.Encode(bound)) <= NearBound * Math.Min(scale.Upper - scale.Lower, Math.Max(1, Math.Abs(scale.Encode(bound))));
    }
}
