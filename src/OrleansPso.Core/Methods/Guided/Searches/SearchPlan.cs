using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>The searches that a neighborhood can make. Checkpoints store the numbers.</summary>
internal enum SearchKind : byte
{
    /// <summary>Points from anywhere, while nothing shows the way.</summary>
    Sampling = 0,

    TrustRegion = 1,

    /// <summary>A trust region that finds the last digits of the best point's reals.</summary>
    Polish = 2,

    CmaEs = 3,

    Swarm = 4,

    /// <summary>A trust region on models of the residuals.</summary>
    GaussNewton = 5,

    /// <summary>CMA-ES on a surrogate that averages out noise.</summary>
    Smoothing = 6,

    /// <summary>One stretch of a Pareto front.</summary>
    Front = 7,
}

/// <summary>What a neighborhood is opened to do.</summary>
/// <param name="Kind">Its search.</param>
/// <param name="Origin">Where it begins.</param>
/// <param name="Spreads">How far it looks, at least at first, in each dimension.</param>
/// <param name="Results">How many results CMA-ES waits for between refits, sampling takes in all, or a swarm takes without a gain. For a front, the number of its stretch.</param>
/// <param name="IsTentative">Whether it is to give way early, since other basins or other kinds of search are yet to be tried.</param>
internal sealed record SearchPlan(SearchKind Kind, double[] Origin, double[] Spreads, int Results = 0, bool IsTentative = false)
{
    /// <summary>As users see it.</summary>
    public string Name => Keyword.Of(Kind);

    /// <summary>Whether it goes down into the one basin in which it begins.</summary>
    public bool IsDescent => Kind is SearchKind.TrustRegion or SearchKind.GaussNewton;

    public static SearchPlan Read(BinaryReader reader) =>
        new((SearchKind)reader.ReadByte(), reader.ReadDoubles(), reader.ReadDoubles(), reader.ReadInt32(), reader.ReadBoolean());

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Kind);
        writer.WriteDoubles(Origin);
        writer.WriteDoubles(Spreads);
        writer.Write(Results);
        writer.Write(IsTentative);
    }
}
