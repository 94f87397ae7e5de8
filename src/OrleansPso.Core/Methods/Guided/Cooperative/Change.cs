using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>A move of a cooperative swarm away from its context.</summary>
/// <param name="Dimension">The one that it changes; null for several, whose effects should add up.</param>
/// <param name="To">The coordinate there.</param>
/// <param name="Level">The context's level in that dimension's profile; for several, their effects' sum.</param>
/// <param name="From">The context's fitness.</param>
internal sealed record Change(int? Dimension, double To, double Level, Fitness From) : IWritable
{
    public static Change Read(BinaryReader reader) => new(reader.ReadInt32() is >= 0 and var d ? d : null, reader.ReadDouble(), reader.ReadDouble(), Fitness.Read(reader));

    /// <summary>By how much a result is worse than the context: in value, or in violation while that is infeasible. Not finite if it has no place on that scale.</summary>
    public double RiseTo(Fitness fitness) =>
        !fitness.HasValue || (From.IsFeasible && !fitness.IsFeasible) ? double.NaN : From.IsFeasible ? fitness.Value - From.Value : fitness.Violation - From.Violation;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Dimension ?? -1);
        writer.Write(To);
        writer.Write(Level);
        From.Write(writer);
    }
}
