using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>Names a neighborhood within its run. A number is never used for another search. Journals store both fields.</summary>
/// <param name="Number">From 0.</param>
/// <param name="Kind">The topology that it follows, or the search that it makes, as users see it.</param>
internal sealed record NeighborhoodId(int Number, string Kind) : IWritable
{
    public static NeighborhoodId Read(BinaryReader reader) => new(reader.Read7BitEncodedInt(), reader.ReadString());

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Number);
        writer.Write(Kind);
    }
}

/// <summary>An open neighborhood, and how many particles it guides now.</summary>
internal readonly record struct NeighborhoodSize(NeighborhoodId Neighborhood, int Particles);
