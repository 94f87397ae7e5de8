using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.GaussNewton;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>The search that serves each strategy: its kind, where it begins, and how far it looks.</summary>
internal sealed class SearchPlans(SwarmSetup setup, Layout layout, GuidedParts parts, RunMemory memory)
{
    // As shares of the extents.
    private const double WideRadius = 0.3;
    private const double LocalRadius = 0.15;
    private const double FitPolishRadius = 0.1;
    private const double FirstSpread = 0.12;
    private const double RestartSpread = 0.2;

    private const double ManyFailures = 0.3;
    private const double Nearer = 0.3;

    // After this many doublings, batches begin small again.
    private const int MostDoublings = 6;

    // A long list of starts is an earlier run's best points, which come first and are much alike.
    private const int MostStartsSearched = 8;

    private const int SwarmPatiencePerDimension = 12;
    private const int SamplesPerDimension = 40;

    private readonly Origins _origins = new(setup, layout);

    public double[] Best => memory.Best?.Position ?? _origins.Middle;

    /// <summary>Whether the run must see a first round before it can tell where to begin.</summary>
    public bool NeedsFirstRound =>
        setup.Starts is [var only] ? only.Any(double.IsNaN) : setup.Starts.Count > 1 || setup.Settings.Initialization == Initialization.LatinHypercube;

    public bool CanPolish => parts.HasFlag(GuidedParts.TrustRegion) && layout.PinnedAt(Best, pinsCounted: true).Ordered.Length > 0;

    /// <summary>A model of the residuals holds further out than one of the value.</summary>
    private double Boldness => setup.Shape.HasResiduals ? 1.8 : 1;

    public SearchPlan FirstRound() => new(SearchKind.Sampling, Best, [], Math.Max(setup.Starts.Count, setup.Starts.Count > 0 ? 1 : layout.LeanBatch));

    public SearchPlan Sampling() => new(SearchKind.Sampling, Best, [], SamplesPerDimension * layout.Free.Length, IsTentative: true);

    /// <summary>Next to failures or a yes-or-no constraint, only ranks can be trusted.</summary>
    public SearchPlan AfterSampling(double[] extents) => new(SearchKind.CmaEs, Best, Rows.Scaled(FirstSpread, extents), layout.LeanBatch);

    /// <summary>Around the user's best start, or the best of the results that are known already.</summary>
    public SearchPlan Refinement() => Closely(memory.Best?.Position ?? _origins.OfStart(0, Best));

    /// <summary>From the middle. Null if a trust region would leave choices untried, or has no reals to move.</summary>
    public SearchPlan? Descent(double[] extents) =>
        layout.Labels.Length == 0 && Local(Best, Rows.Scaled(Boldness * WideRadius, extents), isTentative: true) is { IsDescent: true } plan ? plan : null;

    public SearchPlan Polish() => new(SearchKind.Polish, Best, setup.Shape.HasResiduals ? Rows.Scaled(FitPolishRadius, Extents(0)) : _origins.StartRadii(Best));

    /// <summary>Each of several starts has a turn, and then it begins anywhere.</summary>
    public SearchPlan Local(int turn, double[] extents, int search) => setup.Starts.Count > 1 && turn < Math.Min(MostStartsSearched, setup.Starts.Count)
        ? Closely(_origins.OfStart(turn, Best))
        : Local(_origins.Anywhere(Best, extents, memory.Known, search), Rows.Scaled(Boldness * LocalRadius, extents), isTentative: true);

    public SearchPlan Global(int turn, double[] extents, int search, bool isTentative) => turn == 0
        ? new(SearchKind.CmaEs, Best, Rows.Scaled(memory.Best is null ? RestartSpread : FirstSpread, extents), layout.LeanBatch, isTentative)
        : new(
            SearchKind.CmaEs,
            _origins.Anywhere(Best, extents, memory.Known, search),
            Rows.Scaled(RestartSpread, extents),
            layout.LeanBatch << (((turn - 1) % MostDoublings) + 1));

    public SearchPlan Swarm(double[] extents, bool isTentative) => new(SearchKind.Swarm, Best, extents, SwarmPatiencePerDimension * layout.Free.Length, isTentative);

    public SearchPlan Branch(double[] origin, double[] extents) => Local(origin, Rows.Scaled(WideRadius, extents), isTentative: true);

    /// <summary>The widths worth searching. While much of the run has failed, searches keep nearer to the best.</summary>
    public double[] Extents(int widenings)
    {
        var known = memory.Known;
        var failsOften = memory.Best is not null && known.Count(result => result.Fitness.IsFailed) > ManyFailures * known.Count;
        return Rows.Scaled(failsOften ? Nearer : 1, _origins.Extents(Best, widenings));
    }

    private SearchPlan Closely(double[] origin) => Local(origin, _origins.StartRadii(origin), isTentative: false);

    private SearchPlan Local(double[] origin, double[] radii, bool isTentative) =>
        parts.HasFlag(GuidedParts.TrustRegion) && layout.PinnedAt(origin, pinsCounted: true).Ordered.Length > 0
            ? new(setup.Shape.HasResiduals ? SearchKind.GaussNewton : SearchKind.TrustRegion, origin, radii, IsTentative: isTentative)
            : new(SearchKind.CmaEs, origin, radii, layout.LeanBatch);
}
