namespace OrleansPso.Problems;

/// <summary>How large a problem may be. The table in docs/problem-file.md states the same figures.</summary>
internal static class ProblemLimits
{
    public const int Megabyte = 1 << 20;

    public const int ProblemFileBytes = 4 * Megabyte;

    /// <summary>Of TOML tables and arrays, and of brackets, signs and powers in an expression.</summary>
    public const int Nesting = 100;

    public const int ExpressionLength = 500_000;

    /// <summary>Of an array that an expression builds.</summary>
    public const int ArrayLength = 1_000_000;

    public const int Particles = 100_000;

    /// <summary>Particles times dimensions, which is what the swarm's memory grows with.</summary>
    public const long SwarmCoordinates = 20_000_000;

    public const int Retries = 100;

    public const int ShippedFiles = 10_000;

    public const int ShippedBytes = 256 * Megabyte;

    public const int StartFileBytes = 1024 * Megabyte;

    public static readonly TimeSpan PatternTime = TimeSpan.FromSeconds(5);

    public static readonly TimeSpan Duration = TimeSpan.FromDays(3650);
}
