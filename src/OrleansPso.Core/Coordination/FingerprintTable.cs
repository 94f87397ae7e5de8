using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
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

    private (Fingerprint Key, T Value)[][] _chunks = [[]];

    // Open addressing, at most half full. A slot is 0, or holds its entry's number plus 1 below as many bits of the key as there is room for.
    private uint[] _slots = NewSlots(2 * (int)BitOperations.RoundUpToPowerOf2((uint)expected));
    private int _count;

    public ref (Fingerprint Key, T Value) this[int entry] => ref _chunks[entry >> ChunkBits][entry & ChunkMask];

    /// <summary>The number of the key's entry, which is added if need be.</summary>
    public int FindOrAdd(Fingerprint key, out bool added)
    {
        var (slots, mask) = (_slots, _slots.Length - 1);
        var (tag, at) = ((uint)key.High & ~(uint)mask, (int)key.Low & mask);
        for (; slots[at] != 0; at = (at + 1) & mask)
        {
            if ((slots[at] ^ tag) <= mask && this[(int)(slots[at] ^ tag) - 1].Key == key)
            {
                added = false;
                return (int)(slots[at] ^ tag) - 1;
            }
        }

        if ((_count & ChunkMask) == 0)
        {
            Array.Resize(ref _chunks, Math.Max(_chunks.Length, (int)BitOperations.RoundUpToPowerOf2((uint)(_count >> ChunkBits) + 1)));
            _chunks[_count >> ChunkBits] = GC.AllocateUninitializedArray<(Fingerprint, T)>(1 << ChunkBits);
        }

        this[_count].Key = key;
        slots[at] = tag | (uint)++_count;
        if (_count > mask / 2)
        {
            Grow();
        }

        added = true;
        return _count - 1;
    }

    /// <summary>Has the processor fetch a key's slot while it does other work. It is only a hint, so the array needs no pinning.</summary>
    public unsafe void Prefetch(Fingerprint key)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref _slots[(int)key.Low & (_slots.Length - 1)]));
        }
    }

    /// <summary>Cleared by writing, since a fresh page that is first read and then written faults twice.</summary>
    private static uint[] NewSlots(int count)
    {
        var slots = GC.AllocateUninitializedArray<uint>(count);
        Array.Clear(slots);
        return slots;
    }

    private void Grow()
    {
        var (slots, mask) = (NewSlots(2 * _slots.Length), (2 * _slots.Length) - 1);
        for (var entry = 0; entry < _count; entry++)
        {
            var key = this[entry].Key;
            var at = (int)key.Low & mask;
            while (slots[at] != 0)
            {
                at = (at + 1) & mask;
            }

            slots[at] = ((uint)key.High & ~(uint)mask) | (uint)(entry + 1);
        }

        _slots = slots;
    }
}
