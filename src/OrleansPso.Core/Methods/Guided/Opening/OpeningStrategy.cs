using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Sampling;
using OrleansPso.Core.Methods.Guided.Searches;

namespace OrleansPso.Core.Methods.Guided.Opening;

/// <summary>Begins the run: at the user's starts, at the best of the results that are known already, or in the middle of the bounds.</summary>
internal sealed class OpeningStrategy(RunState run, OpeningTuning tuning) : Strategy(run)
{
    /// <summary>For a first round. Its other searches are of other rows' kinds.</summary>
    public override SearchKind Kind => SamplingSearch.StandardKind;

    public override Role Role => Role.Opening;

    private IReadOnlyList<double[]> Starts => Run.Setup.Starts;

    /// <summary>Whether the run must see a first round before it can tell where to begin.</summary>
    private bool NeedsFirstRound => Starts.Count switch
    {
        0 => Run.Setup.Settings.Initialization == Initialization.LatinHypercube,
        1 => Starts[0].Any(double.IsNaN),
        _ => true,
    };

    public override SearchPlan? PlanIfDue()
    {
        if (Run.HasBegun)
        {
            return null;
        }

        var best = Run.Memory.Best;
        if (best is null && NeedsFirstRound)
        {
            return new(Kind, Run.BestPosition, []) { Results = Starts.Count > 0 ? Starts.Count : Run.Layout.LeanBatch };
        }

        // Results without a first round come from an earlier run, or an earlier release's searches.
        var hasInheritedBest = best is not null && !NeedsFirstRound;
        if (Starts.Count > 0 || hasInheritedBest)
        {
            return Run.PlanCloseTo(best?.Position ?? Run.Origins.OfStart(0, Run.BestPosition));
        }

        return PlanWideDescent();
    }

    public override Priority PriorityOf(OpenSearch search) => Priority.Awaited;

    /// <summary>A descent stops once whole numbers no longer differ, which is long before the reals have their digits.</summary>
    public override FollowUp FollowUpOf(Ending ending)
    {
        var hasWholeNumbers = Run.Layout.Discrete.Length > Run.Layout.Labels.Length;
        return ending.HasImproved && ending.Search.Plan.Kind.IsDescent && hasWholeNumbers ? FollowUp.Polish : FollowUp.None;
    }

    /// <summary>Null if a descent would leave choices untried, or has no reals to move. A global search then begins the run.</summary>
    private SearchPlan? PlanWideDescent()
    {
        if (Run.Layout.Labels.Length > 0)
        {
            return null;
        }

        var plan = Run.PlanAround(new(Run.BestPosition, Run.Extents(), tuning.Radius) { IsTentative = true, IsArbitrary = true });
        return plan is { Kind.IsDescent: true } ? plan : null;
    }
}

/// <summary>The tuned constants of a run's opening.</summary>
internal sealed record OpeningTuning
{
    /// <summary>The first radius of a descent from the middle, as a share of the extents.</summary>
    public double Radius { get; init; } = 0.3;
}
