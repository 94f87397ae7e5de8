using OrleansPso.Core.Results;

namespace OrleansPso.Core.Swarm.Messages;

/// <summary>A result on its way to a search.</summary>
/// <param name="Observation">The position, and how it turned out.</param>
/// <param name="IsOwn">Whether that search asked for it.</param>
internal readonly record struct SharedResult(Observation Observation, bool IsOwn)
{
    public static SharedResult Read(BinaryReader reader) => new(Observation.Read(reader), reader.ReadBoolean());

    public void Write(BinaryWriter writer)
    {
        Observation.Write(writer);
        writer.Write(IsOwn);
    }
}
