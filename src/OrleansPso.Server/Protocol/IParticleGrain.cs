using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Server.Protocol;

/// <summary>Each call answers with the particle's new state. One that restores brings the state to go on from, which is null before the first move.</summary>
[Alias("pso.particle")]
internal interface IParticleGrain : ISwarmGrain
{
    /// <summary>Takes a <see cref="MoveOrder"/>.</summary>
    [Alias("move")]
    ValueTask<SerializedValue> Move(CallNumber call, SerializedValue order);

    /// <summary>Takes an <see cref="AcceptOrder"/>.</summary>
    [Alias("accept")]
    ValueTask<SerializedValue> Accept(CallNumber call, SerializedValue order);
}

internal sealed record MoveOrder(Mover Mover, StepParameters Parameters, NeighborhoodBest Best) : IWritable
{
    public static MoveOrder Read(BinaryReader reader) => new(Mover.Read(reader), StepParameters.Read(reader), NeighborhoodBest.Read(reader));

    public void Write(BinaryWriter writer)
    {
        Mover.Write(writer);
        Parameters.Write(writer);
        Best.Write(writer);
    }
}

internal sealed record AcceptOrder(Outcome Outcome, ParticleState? State) : IWritable
{
    public static AcceptOrder Read(BinaryReader reader) => new(Outcome.Read(reader), reader.ReadOptional(ParticleState.Read));

    public void Write(BinaryWriter writer)
    {
        Outcome.Write(writer);
        writer.WriteOptional(State);
    }
}
