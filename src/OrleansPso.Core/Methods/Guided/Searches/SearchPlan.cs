using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>What a neighborhood is opened to do.</summary>
/// <param name="Kind">Its search.</param>
/// <param name="Origin">Where it begins.</param>
/// <param name="Spreads">How far it looks, at least at first, in each dimension.</param>
internal sealed record SearchPlan(SearchKind Kind, double[] Origin, double[] Spreads)
{
    /// <summary>A number of results, for the kinds that need one: the size of a batch, or how long to go on.</summary>
    public int Results { get; init; }

    /// <summary>Where several searches divide one task: which part is this one's, from 0.</summary>
    public int Part { get; init; }

    /// <summary>Whether it is to give way early, since other basins or other kinds of search are yet to be tried.</summary>
    public bool IsTentative { get; init; }

    public static SearchPlan Read(BinaryReader reader, SearchKind kind) => new(kind, reader.ReadDoubles(), reader.ReadDoubles())
    {
        Results = reader.ReadInt32(),
        Part = reader.ReadInt32(),
        IsTentative = reader.ReadBoolean(),
    };

    /// <summary>All but the kind, which a snapshot has for its name.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(Origin);
        writer.WriteDoubles(Spreads);
        writer.Write(Results);
        writer.Write(Part);
        writer.Write(IsTentative);
    }
}
