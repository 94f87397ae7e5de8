using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>What the coordinator fits once and every particle reads, through <see cref="StepParameters.Model"/>. Immutable.</summary>
/// <param name="SearchDistribution">Where the swarm searches.</param>
/// <param name="Descent">Counts restarts. A particle that sees a new number forgets its best.</param>
/// <param name="Revision">Counts refits within the descent.</param>
internal sealed record SharedModel(SearchDistribution SearchDistribution, int Descent, long Revision)
{
    /// <summary>Null until there are enough results.</summary>
    public Surrogate? Surrogate { get; init; }

    /// <summary>From 0 to 1: how well the surrogate has ranked results that it had not seen.</summary>
    public double Trust { get; init; }

    /// <summary>The best position of this descent, if it has one.</summary>
    public double[]? Best { get; init; }

    /// <summary>Between descents: the position in which each particle is to change one variable.</summary>
    public double[]? Probed { get; init; }

    public static SharedModel Read(BinaryReader reader)
    {
        var layout = Layout.Read(reader);
        return new(SearchDistribution.Read(reader, layout), reader.ReadInt32(), reader.ReadInt64())
        {
            Surrogate = reader.ReadBoolean() ? Surrogate.Read(reader, layout) : null,
            Trust = reader.ReadDouble(),
            Best = reader.ReadOptionalDoubles(),
            Probed = reader.ReadOptionalDoubles(),
        };
    }

    public void Write(BinaryWriter writer)
    {
        SearchDistribution.Layout.Write(writer);
        SearchDistribution.Write(writer);
        writer.Write(Descent);
        writer.Write(Revision);
        if (writer.WritePresence(Surrogate))
        {
            Surrogate.Write(writer);
        }

        writer.Write(Trust);
        writer.WriteOptionalDoubles(Best);
        writer.WriteOptionalDoubles(Probed);
    }
}
