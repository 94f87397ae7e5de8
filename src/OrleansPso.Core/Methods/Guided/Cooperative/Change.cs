using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>A move of a cooperative swarm away from its context.</summary>
/// <param name="Dimension">The one that it changes; null for several, whose effects should add up.</param>
/// <param name="Start">The context's coordinate there.</param>
/// <param name="To">The new one.</param>
/// <param name="Sum">For several, the sum of their effects.</param>
/// <param name="From">The context's fitness.</param>
internal sealed record Change(int? Dimension, double Start, double To, double Sum, Fitness From) : IWritable
{
    public static Change Read(BinaryReader reader) =>
        new(reader.ReadInt32() is >= 0 and var d ? d : null, reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), Fitness.Read(reader));

    /// <summary>By how much a result is worse than the context: in value, or in violation while that is infeasible. NaN if it is off that scale.</summary>
    public double RiseTo(Fitness fitness)
    {
        if (!fitness.HasValue || (From.IsFeasible && !fitness.IsFeasible))
        {
            return double.NaN;
        }

        return From.IsFeasible ? fitness.Value - From.Value : fitness.Violation - From.Violation;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Dimension ?? -1);
        writer.Write(Start);
        writer.Write(To);
        writer.Write(Sum);
        From.Write(writer);
    }
}
