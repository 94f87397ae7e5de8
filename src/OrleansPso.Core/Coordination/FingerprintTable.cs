namespace OrleansPso;

/// <summary>
/// A hash table that only grows, for a lookup in every step. Unlike a dictionary it never copies its values and touches one
/// cache line to find that a key is new. Entries are numbered in the order of their arrival.
/// </summary>
internal sealed class FingerprintTable<T>
    where T : struct
{
    private const int ChunkBits = 10;
    private const int ChunkMask = (1 << ChunkBits) - 1;
    private const int FirstSlotBits = 8;

    private readonly List<(Fingerprint Key, T Value)[]> _chunks = [];

    // Open addressing. A slot is 0, or holds 32 bits of a key above its entry's number plus 1; its top bits say where it belongs.
    private ulong[] _slots = new ulong[1 << FirstSlotBits];
    private int _shift = 64 - FirstSlotBits;
    private int _count;

    public ref (Fingerprint Key, T Value) this[int entry] => ref _chunks[entry >> ChunkBits][entry & ChunkMask];

    /// <summary>The number of the key's entry, which is added if need be.</summary>
    public int FindOrAdd(Fingerprint key, out bool added)
    {
        var slots = _slots;
        var tag = key.Low & ~(ulong)uint.MaxValue;
        var at = (int)(tag >> _shift);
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

    private void Grow()
    {
        var slots = new ulong[2 * _slots.Length];
        _shift--;
        foreach (var slot in _slots)
        {
            if (slot != 0)
            {
                var at = (int)(slot >> _shift);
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
