namespace OrleansPso.Core.Coordination;

/// <summary>Particle numbers in the order of their arrival, each at most once.</summary>
internal sealed class ParticleQueue
{
    private int[] _entries = new int[16];
    private int _first;
    private int _end;

    public int Count => _end - _first;

    public Span<int> Entries => _entries.AsSpan(_first, Count);

    public void Add(int particle)
    {
        if (_end == _entries.Length)
        {
            // Twice the room, so that the entries stay in one piece and are seldom moved down.
            var room = 2 * Count > _entries.Length ? new int[2 * Count] : _entries;
            Entries.CopyTo(room);
            (_entries, _first, _end) = (room, 0, Count);
        }

        _entries[_end++] = particle;
    }

    public int Take() => _entries[_first++];

    public void Drop(int count) => _first += count;

    /// <summary>Hands all entries to another queue.</summary>
    public void MoveTo(ParticleQueue other)
    {
        foreach (var particle in Entries)
        {
            other.Add(particle);
        }

        (_first, _end) = (0, 0);
    }

    public void Sort()
    {
        var entries = Entries;
        for (var i = 1; i < entries.Length; i++)
        {
            if (entries[i - 1] > entries[i])
            {
                entries.Sort();
                return;
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        foreach (var particle in Entries)
        {
            writer.Write(particle);
        }
    }

    public void Read(BinaryReader reader)
    {
        (_first, _end) = (0, 0);
        for (var count = reader.ReadInt32(); count > 0; count--)
        {
            Add(reader.ReadInt32());
        }
    }
}
