using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Coordination;

/// <summary>The coordinator's own sections of a checkpoint. Whoever changes what one holds raises its version, and goes on reading the old.</summary>
internal sealed record Sections(string Name, int Version)
{
    public static Sections Counters { get; } = new("counters", 1);

    public static Sections Best { get; } = new("best", 1);

    public static Sections Iterations { get; } = new("iterations", 1);

    public static Sections Schedule { get; } = new("schedule", 1);

    public static Sections Requests { get; } = new("requests", 1);

    public static Sections Stop { get; } = new("stop", 1);

    public static Sections Confirmation { get; } = new("confirmation", 1);

    public static Sections FrontMark { get; } = new("front-mark", 1);

    public static Sections Front { get; } = new("front", 1);

    public static Sections Particles { get; } = new("particles", 1);

    /// <summary>As many sections as keep each of them small.</summary>
    public IEnumerable<Snapshot> SaveAll(IEnumerable<IWritable> items, int dimensions) =>
        items.Chunk(SwarmLimits.ItemsAtOnce(dimensions)).Select(chunk => Save(writer => writer.WriteList(chunk, item => item.Write(writer))));

    public void RestoreAll<T>(ILookup<string, Snapshot> checkpoint, Func<BinaryReader, T> read, Action<T> take)
    {
        foreach (var section in checkpoint[Name])
        {
            using var reader = section.Open(Version);
            reader.ReadList(read).ForEach(take);
        }
    }

    public Snapshot Save(Action<BinaryWriter> write) => Snapshot.Of(Name, Version, write);

    public void Restore(ILookup<string, Snapshot> checkpoint, Action<BinaryReader> read)
    {
        using var reader = (checkpoint[Name].FirstOrDefault() ?? throw new FormatException($"The section '{Name}' is missing.")).Open(Version);
        read(reader);
    }
}
