using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Swarm.State;

/// <summary>A particle that is about to move.</summary>
/// <param name="Particle">Its number.</param>
/// <param name="Iteration">The iteration of this move.</param>
/// <param name="Start">The number of the user's start point that it is to go to, or −1.</param>
/// <param name="State">Null before its first move, and in a message to whoever has no use for it.</param>
/// <param name="Target">A point that it is to evaluate again, whatever any neighborhood would say.</param>
internal readonly record struct Mover(int Particle, long Iteration, int Start = -1, ParticleState? State = null, double[]? Target = null)
{
    public static Mover Read(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadInt64(), reader.ReadInt32(), reader.ReadOptional(ParticleState.Read), reader.ReadOptionalDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Particle);
        writer.Write(Iteration);
        writer.Write(Start);
        writer.WriteOptional(State);
        writer.WriteOptionalDoubles(Target);
    }
}
