using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>
/// Follows the trend below many small dips, by CMA-ES with ever larger batches. It also lends its kind of search to the other
/// strategies, where no descent can work.
/// </summary>
internal sealed class CmaEsStrategy(RunState run, CmaEsTuning tuning) : Strategy(run)
{
    public override SearchKind Kind { get; } = CmaEsSearch.KindWith(tuning);

    public override Role Role => Role.Global;

    public override bool TakesTurns => Run.Open.Count == 0 || Run.Open.Count >= tuning.OpenBesideSecond;

    public override double Share => tuning.Share;

    /// <summary>It begins the run if no row above it has.</summary>
    public override SearchPlan? PlanIfDue() => Run.HasBegun ? null : PlanTurn();

    /// <summary>It takes the most rounds, so among several searches one is always under way.</summary>
    public override SearchPlan? PlanIfWanted()
    {
        var isMissingBesideOthers = Run.Open.Count > 0 && !Searches.Any();
        var isUntried = Run.Open.Count == 0 && Account.Turns == 0 && Run.Landscape != Landscape.Smooth;
        return isMissingBesideOthers || isUntried ? PlanTurn() : null;
    }

    public override SearchPlan PlanTurn()
    {
        var extents = Run.Extents();
        if (Account.Turns == 0)
        {
            var spread = Run.Memory.Best is null ? tuning.WideSpread : tuning.SpreadAroundBest;
            return new(Kind, Run.BestPosition, Rows.Scaled(spread, extents)) { Results = Run.Layout.LeanBatch, IsTentative = Run.HasUntriedPlaces };
        }

        var doublings = ((Account.Turns - 1) % tuning.MostDoublings) + 1;
        return new(Kind, Run.Anywhere(extents), Rows.Scaled(tuning.WideSpread, extents)) { Results = Run.Layout.LeanBatch << doublings };
    }

    public override SearchPlan PlanAround(Vicinity vicinity) =>
        new(Kind, vicinity.Origin, Rows.Scaled(vicinity.Share, vicinity.Widths)) { Results = Run.Layout.LeanBatch };

    public override Priority PriorityOf(OpenSearch search) => Run.Standing.HasImproved(search) ? Priority.Improving : Priority.Scalable;
}
