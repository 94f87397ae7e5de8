using System.Numerics;

namespace OrleansPso.Web.Views.Charts;

/// <summary>The ranks by which a <see cref="Thinned{T}"/> series is thinned.</summary>
internal static class Thinning
{
    public const int HighestRank = 64;

    /// <summary>Evenly over the series, without a fixed stride, which would pick the same particle of every iteration.</summary>
    public static int Scattered(long position) => BitOperations.LeadingZeroCount((ulong)position * 0x9E3779B97F4A7C15);

    /// <summary>Equally many from each doubling of the position, since a swarm changes most at the start. Powers of two always stay.</summary>
    public static int DenseAtStart(long position) => HighestRank - (BitOperations.Log2((ulong)position) - BitOperations.TrailingZeroCount(position));
}
