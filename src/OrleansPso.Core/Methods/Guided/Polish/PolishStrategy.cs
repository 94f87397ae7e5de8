using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.Polish;

/// <summary>Finds the last digits of the best point's reals, with a descent that keeps all its discrete values.</summary>
/// <param name="run">What it plans by.</param>
/// <param name="descent">The kind of search that does the work.</param>
/// <param name="tuning">Its constants.</param>
internal sealed class PolishStrategy(RunState run, SearchKind descent, PolishTuning tuning) : Strategy(run)
{
    public override SearchKind Kind { get; } = new("polish", descent.Version, start => descent.Create(WithRealsOnly(start)))
    {
        ReadsResiduals = descent.ReadsResiduals,
    };

    public override Role Role => Role.Refining;

    public override bool HasWorkLeft => Run.Standing.IsRough && Run.HasRealsAt(Run.BestPosition);

    /// <summary>Digits wait until it is likely that the best is in the right basin.</summary>
    private bool HasLookedElsewhere =>
        Run.Standing.Challengers >= tuning.Challengers && Run.GlobalTurns >= tuning.GlobalSearches && !Run.HasUntriedPlaces;

    public override SearchPlan? PlanIfDue()
    {
        var isTime = Run.FollowUp == FollowUp.Polish || HasLookedElsewhere;
        if (!isTime || !HasWorkLeft || Run.IsBestTaken)
        {
            return null;
        }

        var best = Run.BestPosition;
        var radii = tuning.Radius is { } share ? Rows.Scaled(share, Run.Extents(widenings: 0)) : Run.Origins.StartRadii(best);
        return new(Kind, best, radii);
    }

    public override Priority PriorityOf(OpenSearch search) => Priority.Awaited;

    private static SearchStart WithRealsOnly(SearchStart start) => start with { Layout = start.Layout.PinnedAt(start.Plan.Origin, pinsCounted: true) };
}

/// <summary>The tuned constants of a polish.</summary>
internal sealed record PolishTuning
{
    /// <summary>A model of the residuals holds further out, and its descents are so short that several are tried first.</summary>
    public static PolishTuning ForFits { get; } = new() { Radius = 0.1, Challengers = 3, GlobalSearches = 0 };

    /// <summary>The first radius, as a share of the extents. Null for that around a start point.</summary>
    public double? Radius { get; init; }

    /// <summary>How many searches must first have failed to beat the best.</summary>
    public int Challengers { get; init; } = 1;

    /// <summary>How many global searches the run must first have opened.</summary>
    public int GlobalSearches { get; init; } = 1;
}
