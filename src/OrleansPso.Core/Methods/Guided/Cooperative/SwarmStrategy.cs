using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;

namespace OrleansPso.Core.Methods.Guided.Cooperative;

/// <summary>Improves the best point one variable at a time.</summary>
internal sealed class SwarmStrategy(RunState run, SwarmTuning tuning) : Strategy(run)
{
    public override SearchKind Kind { get; } = CooperativeSwarm.KindWith(tuning);

    public override bool TakesTurns
    {
        get
        {
            var hasOwnTask = Run.Layout.Discrete.Length > 0 || !Run.Strategies.Exists(strategy => strategy.ScansReals);
            var mustWait = Searches.Any() || Run.Open.Exists(search => search.Strategy.Role == Role.Opening);
            return hasOwnTask && !mustWait && Run.Memory.Best is not null;
        }
    }

    public override double Share => tuning.Share;

    /// <summary>It takes only two rounds to see whether the variables act on their own, so it has an early try wherever they might.</summary>
    public override SearchPlan? PlanIfDue()
    {
        var hasOnlyReals = Run.Layout is { Discrete.Length: 0, Reals.Length: > 1 };
        var isUnconstrained = Run.Setup is { Constraints: null, Shape.Constraints: 0 };
        var isBestFree = Run.Memory.Best is not null && !Run.IsBestTaken;
        if (Account.Turns == 0 && hasOnlyReals && isUnconstrained && isBestFree)
        {
            return PlanTurn() with { IsTentative = true };
        }

        return null;
    }

    public override SearchPlan PlanTurn() =>
        new(Kind, Run.BestPosition, Run.Extents()) { Results = tuning.PatiencePerDimension * Run.Layout.Free.Length };

    /// <summary>It begins at the best, so that improving it is no sign of promise.</summary>
    public override Priority PriorityOf(OpenSearch search) => search.Plan.IsTentative ? Priority.Awaited : Priority.Ordinary;

    /// <summary>One that has outlasted its patience has chosen a basin with care, but can't reach its bottom.</summary>
    public override FollowUp FollowUpOf(Ending ending) =>
        ending.HasImproved && ending.Search.Results > ending.Search.Plan.Results ? FollowUp.Polish : FollowUp.None;
}
