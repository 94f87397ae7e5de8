namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>The part of a descent's constants that says where and how often it starts again.</summary>
internal sealed record RestartTuning
{
    /// <summary>The first radius at a random place, as a share of the extents.</summary>
    public double Radius { get; init; } = 0.15;

    /// <summary>A factor for the first radius at any arbitrary origin: how far out this kind of model holds.</summary>
    public double Reach { get; init; } = 1;

    /// <summary>The first spread around a point that sampling has found, as a share of the extents.</summary>
    public double SpreadAfterSampling { get; init; } = 0.12;

    /// <summary>How many starts get a descent. A long list of them is an earlier run's best points, which are much alike.</summary>
    public int MostStartsSearched { get; init; } = 8;

    /// <summary>Its share of the results on a smooth objective, where it finds the bottom of a basin quickly.</summary>
    public double ShareIfSmooth { get; init; } = 4;

    /// <summary>Its share on a rugged one, where it finds only the bottom of the nearest dip.</summary>
    public double ShareIfRugged { get; init; } = 0.3;

    /// <summary>On a smooth objective, global searches are charged as if they had had so many results already.</summary>
    public int HeadStartPerDimension { get; init; } = 20;
}
