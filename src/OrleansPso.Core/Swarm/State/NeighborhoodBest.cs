using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>What a neighborhood tells one particle that is about to move.</summary>
/// <param name="Position">lBest: the best position that the particle hears of. Null if it hears of none, and must go anywhere.</param>
/// <param name="Leader">The particle whose best that is, where it is a particle's.</param>
/// <param name="Steering">The sum of the flocking terms, if there is flocking.</param>
/// <param name="Proposal">The part of the move that only the neighborhood can work out, under a method that has one.</param>
internal readonly record struct NeighborhoodBest(double[]? Position, int Leader = -1, double[]? Steering = null, double[]? Proposal = null)
{
    public static NeighborhoodBest Read(BinaryReader reader) =>
        new(reader.ReadOptionalDoubles(), reader.ReadInt32(), reader.ReadOptionalDoubles(), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptionalDoubles(Position);
        writer.Write(Leader);
        writer.WriteOptionalDoubles(Steering);
        writer.WriteOptionalDoubles(Proposal);
    }
}
