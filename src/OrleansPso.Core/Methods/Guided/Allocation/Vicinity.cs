namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>A place that a strategy wants searched, by whichever kind of search suits it.</summary>
/// <param name="Origin">Where to begin.</param>
/// <param name="Widths">A length for each dimension.</param>
/// <param name="Share">How far to look at first, as a share of those.</param>
internal sealed record Vicinity(double[] Origin, double[] Widths, double Share = 1)
{
    /// <summary>Whether a descent is to give way early there, since other places are yet to be tried.</summary>
    public bool IsTentative { get; init; }

    /// <summary>Whether nothing speaks for this origin, so that a search whose model holds further out may look further.</summary>
    public bool IsArbitrary { get; init; }

    /// <summary>Whether only the ranks of results can be trusted there, and not their slopes.</summary>
    public bool HasNoSlopes { get; init; }
}
