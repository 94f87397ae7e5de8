namespace OrleansPso.Core.Constraints;

/// <summary>How nearly an equality must hold if the user doesn't say.</summary>
internal static class EqualityTolerance
{
    /// <summary>A point is moved onto an equality over variables at no cost.</summary>
    public const double OverVariables = 1e-6;

    /// <summary>An equality over outputs has to be found by evaluations.</summary>
    public const double OverOutputs = 1e-4;

    private const double SmallSize = 0.01;

    /// <summary>The usual tolerance is absolute, and would swallow an equality in small units. There it is relative to the size of the terms.</summary>
    public static double For(double usual, double size) => size is > 0 and < SmallSize ? usual * size : usual;
}
