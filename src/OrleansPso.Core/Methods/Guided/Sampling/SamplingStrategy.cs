using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;

namespace OrleansPso.Core.Methods.Guided.Sampling;

/// <summary>Tries points from anywhere while the results say no more than "no".</summary>
internal sealed class SamplingStrategy(RunState run, SamplingTuning tuning) : Strategy(run)
{
    public override SearchKind Kind => SamplingSearch.StandardKind;

    public override SearchPlan? PlanIfDue()
    {
        if (!Run.Memory.IsOnInfeasiblePlateau)
        {
            return null;
        }

        return new(Kind, Run.BestPosition, []) { Results = tuning.SamplesPerDimension * Run.Layout.Free.Length, IsTentative = true };
    }

    public override FollowUp FollowUpOf(Ending ending) => FollowUp.SearchByRanks;
}

/// <summary>The tuned constants of sampling.</summary>
internal sealed record SamplingTuning
{
    /// <summary>After so many results without a hint, the run plans again.</summary>
    public int SamplesPerDimension { get; init; } = 40;
}
