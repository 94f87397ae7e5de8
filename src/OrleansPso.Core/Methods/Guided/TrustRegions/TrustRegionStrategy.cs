using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Descents on a model of the value.</summary>
internal sealed class TrustRegionStrategy(RunState run, TrustRegionTuning tuning) : DescentStrategy(run, tuning.Restarts)
{
    public override SearchKind Kind { get; } = TrustRegionSearch.KindWith(tuning);

    protected override void JudgeOpening(Ending ending)
    {
        if (!ending.NeedsPolish)
        {
            TakeForSmooth();
            Account.NoteEnd(ending.HasImproved);
        }
        else if (ending.Search.Plan.IsTentative)
        {
            Run.Landscape = Landscape.Rugged;
        }
    }
}
