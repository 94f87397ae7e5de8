namespace OrleansPso.Core.Space;

/// <summary>The largest sizes and magnitudes that a search space may have.</summary>
internal static class SpaceLimits
{
    /// <summary>Scalars in all variables together.</summary>
    public const int Dimensions = 100_000;

    /// <summary>Leaves room for a velocity of many widths without overflow.</summary>
    public const double Bound = 1e300;

    /// <summary>Of an integer's bounds and of a count of steps: a double holds every half up to here.</summary>
    public const long WholeNumber = 1_000_000_000_000_000;
}
