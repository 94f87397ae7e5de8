using OrleansPso.Core.Results;

namespace OrleansPso.Core.Swarm.Messages;

/// <summary>A result on its way to a search.</summary>
/// <param name="Observation">The position, and how it turned out.</param>
/// <param name="Move">The move that led to it, if that search has guided it. Null for any other result.</param>
internal readonly record struct SharedResult(Observation Observation, MoveId? Move = null)
{
    public bool IsOwn => Move is not null;

    public static SharedResult Read(BinaryReader reader) => new(Observation.Read(reader), reader.ReadBoolean() ? MoveId.Read(reader) : null);

    public void Write(BinaryWriter writer)
    {
        Observation.Write(writer);
        writer.Write(IsOwn);
        Move?.Write(writer);
    }
}
