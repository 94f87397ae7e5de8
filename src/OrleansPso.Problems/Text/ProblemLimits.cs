using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;

namespace OrleansPso.Problems.Text;

/// <summary>How large a problem may be, beside <see cref="SpaceLimits"/> and <see cref="SwarmLimits"/>.</summary>
internal static class ProblemLimits
{
    public const int Megabyte = 1 << 20;

    public const int ProblemFileBytes = 4 * Megabyte;

    /// <summary>Of TOML tables and arrays, and of brackets, signs and powers in an expression.</summary>
    public const int Nesting = 100;

    public const int ExpressionLength = 500_000;

    /// <summary>Of an array that an expression builds.</summary>
    public const int ArrayLength = 1_000_000;

    /// <summary>Numbers, names and operations, with each derived value counted as often as it is used.</summary>
    public const int ExpandedParts = 1_000_000;

    public const int TableBytes = 64 * Megabyte;

    public const int TableCells = 10_000_000;

    public const int FieldWidth = 999;

    public const int Cores = 100_000;

    public const int StartPoints = 10_000;

    /// <summary>Start points times dimensions.</summary>
    public const int StartValues = 1_000_000;

    public const int ImportedResults = 1_000_000;

    /// <summary>Imported results times dimensions.</summary>
    public const int ImportedValues = 20_000_000;

    public const int Retries = 100;

    public const int ShippedFiles = 10_000;

    public const int ShippedBytes = 512 * Megabyte;

    public static readonly TimeSpan PatternTime = TimeSpan.FromSeconds(5);

    public static readonly TimeSpan Duration = TimeSpan.FromDays(3650);
}
