using System.Numerics;

namespace OrleansPso.Core.Numerics;

/// <summary>A random permutation of which any one entry can be had in constant time, so that a particle needs no table to find its own.</summary>
internal static class Shuffle
{
    /// <summary>Where <paramref name="index"/> goes in the permutation of <paramref name="count"/> places that <paramref name="random"/> picks.</summary>
    public static int PlaceOf(int index, int count, RandomStream random)
    {
        var bits = BitOperations.Log2((uint)count) + 1;
        var mask = (1UL << bits) - 1;
        var rotation = random.NextInt(count);
        ReadOnlySpan<ulong> keys = [random.NextBits(), random.NextBits(), random.NextBits(), random.NextBits()];

        // Each round permutes the numbers of so many bits. Going on until one is in range permutes the range.
        var place = (ulong)index;
        do
        {
            foreach (var key in keys)
            {
                place = ((place * (key | 1)) + (key >> 32)) & mask;
                place ^= place >> ((bits + 1) / 2);
            }
        }
        while (place >= (ulong)count);
        return ((int)place + rotation) % count;
    }
}
