using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Keeps a <see cref="FrontSearch"/> open for each goal's end of the front and one for its middle. They never end.</summary>
internal sealed class FrontStrategy(RunState run, FrontTuning tuning) : Strategy(run)
{
    public override SearchKind Kind { get; } = FrontSearch.KindWith(tuning);

    public override int TeamSize => Stretches.Count(Run.Setup);

    /// <summary>Each search has all the results, and so a whole front of its own. This is that of the first which has reported one.</summary>
    public override IEnumerable<Observation> Leaders => Searches.Select(search => search.Leaders).FirstOrDefault(leaders => leaders.Count > 0) ?? [];

    public override SearchPlan? PlanIfDue()
    {
        var unattended = Enumerable.Range(0, TeamSize).Except(Searches.Select(search => search.Plan.Part)).ToList();
        return unattended.Count > 0 ? new(Kind, Run.Origins.Middle, []) { Part = unattended[0] } : null;
    }

    /// <summary>The run's memory is a sample, which would leave gaps in the front.</summary>
    public override IEnumerable<Observation> KnownTo(SearchPlan plan) => Run.Inherited;
}
