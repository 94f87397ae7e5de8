namespace OrleansPso.Core.Swarm.Messages;

/// <summary>Names one move of one particle. A search files a proposal under it, since a trial gets its number only later.</summary>
internal readonly record struct MoveId(int Particle, long Iteration)
{
    public static MoveId Read(BinaryReader reader) => new(reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt64());

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Particle);
        writer.Write7BitEncodedInt64(Iteration);
    }
}
