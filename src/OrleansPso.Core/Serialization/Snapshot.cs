namespace OrleansPso.Core.Serialization;

/// <summary>
/// The saved state of one part of a run, which only that part can read. A checkpoint is a list of these, each with a version
/// of its own, so that a change to one method leaves what the others have stored readable.
/// </summary>
internal sealed record Snapshot(string Name, int Version, byte[] State) : IWritable
{
    public static Snapshot Of(string name, int version, Action<BinaryWriter> write) => new(name, version, BinaryFormat.ToBytes(write));

    public static Snapshot Read(BinaryReader reader) => new(reader.ReadString(), reader.ReadInt32(), reader.ReadBytes(reader.ReadInt32()));

    /// <exception cref="InvalidDataException">It has another version.</exception>
    public BinaryReader Open(int version) => Version == version
        ? BinaryFormat.ReaderOf(State)
        : throw new InvalidDataException($"The checkpoint's section '{Name}' has version {Version}, but this release reads version {version}. Update OrleansPso.");

    public void Write(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.Write(Version);
        writer.Write(State.Length);
        writer.Write(State);
    }
}
