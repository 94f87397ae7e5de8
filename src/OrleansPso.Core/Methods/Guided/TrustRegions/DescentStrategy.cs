using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>
/// Finds the bottom of one basin after another, from the user's starts and then from random places. That pays where there is no trend.
/// It also lends its kind of search to the other strategies, wherever there are reals to move.
/// </summary>
internal abstract class DescentStrategy(RunState run, RestartTuning tuning) : Strategy(run)
{
    public abstract override SearchKind Kind { get; }

    public override bool TakesTurns => true;

    public override double Share => Run.Landscape switch
    {
        Landscape.Smooth => tuning.ShareIfSmooth,
        Landscape.Rugged => tuning.ShareIfRugged,
        _ => 1,
    };

    public override SearchPlan? PlanIfDue()
    {
        if (Run.FollowUp != FollowUp.SearchByRanks || Run.Memory.Best is null)
        {
            return null;
        }

        return Run.PlanAround(new(Run.BestPosition, Run.Extents(), tuning.SpreadAfterSampling) { HasNoSlopes = true });
    }

    public override SearchPlan? PlanTurn()
    {
        var starts = Run.Setup.Starts.Count;
        if (starts > 1 && Account.Turns < Math.Min(tuning.MostStartsSearched, starts))
        {
            return Run.PlanCloseTo(Run.Origins.OfStart(Account.Turns, Run.BestPosition));
        }

        var extents = Run.Extents();
        return Run.PlanAround(new(Run.Anywhere(extents), extents, tuning.Radius) { IsTentative = true, IsArbitrary = true });
    }

    public override SearchPlan? PlanAround(Vicinity vicinity)
    {
        if (vicinity.HasNoSlopes || !Run.HasRealsAt(vicinity.Origin))
        {
            return null;
        }

        var share = vicinity.IsArbitrary ? tuning.Reach * vicinity.Share : vicinity.Share;
        return new(Kind, vicinity.Origin, Rows.Scaled(share, vicinity.Widths)) { IsTentative = vicinity.IsTentative };
    }

    /// <summary>A descent is told only the best, or it would be drawn into a known basin.</summary>
    public override IEnumerable<Observation> KnownTo(SearchPlan plan) => plan.Kind.IsDescent ? Run.Memory.Known.Take(1) : base.KnownTo(plan);

    public override void NoteEnd(Ending ending)
    {
        if (ending.Search.Strategy.Role == Role.Opening && ending.Search.Plan.Kind == Kind)
        {
            JudgeOpening(ending);
        }
    }

    /// <summary>Learns what it can of the objective from how the run's first descent has ended.</summary>
    protected abstract void JudgeOpening(Ending ending);

    /// <summary>Descents get a larger share, and a head start over the global searches.</summary>
    protected void TakeForSmooth()
    {
        Run.Landscape = Landscape.Smooth;
        foreach (var global in Run.Strategies.Where(strategy => strategy.Role == Role.Global))
        {
            global.Account.Charge(tuning.HeadStartPerDimension * Run.Layout.Free.Length, global.Share);
        }
    }
}
