using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Coordination;

/// <summary>
/// A hash table that only grows, for a lookup in every step. Unlike a dictionary it never copies its values and touches one
/// cache line to find that a key is new. Entries are numbered in the order of their arrival.
/// </summary>
internal sealed class FingerprintTable<T>(int expected)
    where T : struct
{
    private const int ChunkBits = 10;
    private const int ChunkMask = (1 << ChunkBits) - 1;

    private readonly List<(Fingerprint Key, T Value)[]> _chunks = [];

    // Open addressing. A slot is 0, or holds 32 bits of a key above its entry's number plus 1; its top bits say where it belongs.
    private ulong[] _slots = new ulong[2 * BitOperations.RoundUpToPowerOf2((uint)expected)];
    private int _count;

    public ref (Fingerprint Key, T Value) this[int entry] => ref _chunks[entry >> ChunkBits][entry & ChunkMask];

    /// <summary>The number of the key's entry, which is added if need be.</summary>
    public int FindOrAdd(Fingerprint key, out bool added)
    {
        var slots = _slots;
        var tag = key.Low & ~(ulong)uint.MaxValue;
        var at = HomeOf(tag, slots);
        for (; slots[at] != 0; at = (at + 1) & (slots.Length - 1))
        {
            if ((slots[at] ^ tag) is <= uint.MaxValue and var number && this[(int)number - 1].Key == key)
            {
                added = false;
                return (int)number - 1;
            }
        }

        if ((_count & ChunkMask) == 0)
        {
            _chunks.Add(new (Fingerprint, T)[1 << ChunkBits]);
        }

        this[_count].Key = key;
        slots[at] = tag | (uint)++_count;
        if (_count > slots.Length / 2)
        {
            Grow();
        }

        added = true;
        return _count - 1;
    }

    /// <summary>Reads the keys' slots in one tight loop, so that the processor waits for all of them at once instead of for each in turn.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public ulong Prefetch(ReadOnlySpan<Fingerprint> keys)
    {
        var (slots, read) = (_slots, 0UL);
        foreach (var key in keys)
        {
            read |= slots[HomeOf(key.Low, slots)];
        }

        // Returned only so that the reads are not optimized away.
        return read;
    }

    private static int HomeOf(ulong slot, ulong[] slots) => (int)(((slot >> 32) * (ulong)slots.Length) >> 32);

    private void Grow()
    {
        var slots = new ulong[2 * _slots.Length];
        foreach (var slot in _slots)
        {
            if (slot != 0)
            {
                var at = HomeOf(slot, slots);
                while (slots[at] != 0)
                {
                    at = (at + 1) & (slots.Length - 1);
                }

                slots[at] = slot;
            }
        }

        _slots = slots;
    }
}
