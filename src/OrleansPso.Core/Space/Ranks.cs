using System.Buffers;

namespace OrleansPso.Core.Space;

/// <summary>Reads any coordinates as a permutation, so that a uniform draw gives a uniform one and no position is invalid.</summary>
internal static class Ranks
{
    /// <summary>Gives each key its rank, with ties in order of place. A permutation is its own ranking. Works in place too.</summary>
    public static void Of(ReadOnlySpan<double> keys, Span<double> ranks)
    {
        if (IsPermutation(keys))
        {
            for (var i = 0; i < keys.Length; i++)
            {
                ranks[i] = keys[i] + 0.0;
            }

            return;
        }

        var rented = ArrayPool<(double Key, int Place)>.Shared.Rent(keys.Length);
        var sorted = rented.AsSpan(0, keys.Length);
        for (var i = 0; i < keys.Length; i++)
        {
            sorted[i] = (keys[i], i);
        }

        sorted.Sort();
        for (var rank = 0; rank < sorted.Length; rank++)
        {
            ranks[sorted[rank].Place] = rank;
        }

        ArrayPool<(double, int)>.Shared.Return(rented);
    }

    public static bool IsPermutation(ReadOnlySpan<double> entries)
    {
        // One bit an entry is at most 12.5 kB of stack.
        Span<ulong> seen = stackalloc ulong[(entries.Length + 63) / 64];
        foreach (var entry in entries)
        {
            var index = (int)entry;
            if (index != entry || (uint)index >= (uint)entries.Length || (seen[index / 64] & (1UL << index)) != 0)
            {
                return false;
            }

            seen[index / 64] |= 1UL << index;
        }

        return true;
    }
}
