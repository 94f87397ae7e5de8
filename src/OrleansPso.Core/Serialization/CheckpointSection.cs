namespace OrleansPso.Core.Serialization;

/// <summary>One kind of section in a checkpoint. Whoever changes what it holds raises its version, and has the store convert the old one.</summary>
internal sealed record CheckpointSection(string Name, int Version)
{
    public Snapshot Save(Action<BinaryWriter> write) => Snapshot.Of(Name, Version, write);

    /// <summary>As many sections as keep each of them small.</summary>
    public IEnumerable<Snapshot> SaveAll(IEnumerable<IWritable> items, int itemsInEach) =>
        items.Chunk(itemsInEach).Select(chunk => Save(writer => writer.WriteList(chunk, item => item.Write(writer))));

    public void Restore(ILookup<string, Snapshot> checkpoint, Action<BinaryReader> read)
    {
        var section = checkpoint[Name].FirstOrDefault() ?? throw new FormatException($"The section '{Name}' is missing.");
        using var reader = section.Open(Version);
        read(reader);
    }

    public List<T> RestoreAll<T>(ILookup<string, Snapshot> checkpoint, Func<BinaryReader, T> read)
    {
        var items = new List<T>();
        foreach (var section in checkpoint[Name])
        {
            using var reader = section.Open(Version);
            items.AddRange(reader.ReadList(read));
        }

        return items;
    }
}
