using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Smoothing;

/// <summary>
/// Gives the whole swarm to one <see cref="SmoothingSearch"/> at a time, since noise has a use for every result.
/// It keeps each one's leaders for the race.
/// </summary>
internal sealed class SmoothingStrategy(RunState run, SmoothingTuning tuning) : Strategy(run)
{
    // The leaders of the searches that have ended, the best first.
    private List<Observation> _earlier = [];

    public override SearchKind Kind { get; } = SmoothingSearch.KindWith(tuning);

    public override int TeamSize => 1;

    /// <summary>The best of each search by their expected values, and then the more careful ones of the open search.</summary>
    public override IEnumerable<Observation> Leaders
    {
        get
        {
            var current = Searches.SelectMany(search => search.Leaders);
            return BestFirst(_earlier.Concat(current.Take(1))).Concat(current.Skip(1));
        }
    }

    public override SearchPlan PlanIfDue() => Run.JustEnded is null ? PlanFirst() : PlanRestart();

    /// <summary>The run's memory would put a lucky draw first, and a restart is to find another basin.</summary>
    public override IEnumerable<Observation> KnownTo(SearchPlan plan) => Run.Inherited;

    /// <summary>The best keeps a more careful neighbor, in case it proves too near a constraint.</summary>
    public override void NoteEnd(Ending ending) =>
        _earlier = [.. BestFirst(_earlier.Concat(ending.Search.Leaders.Take(2))).Take(tuning.MostEarlierLeaders)];

    public override void Write(BinaryWriter writer) => writer.WriteList(_earlier, leader => leader.Write(writer));

    public override void Read(BinaryReader reader) => _earlier = reader.ReadList(Observation.Read);

    private static IEnumerable<Observation> BestFirst(IEnumerable<Observation> leaders) => leaders.OrderBy(leader => leader.Fitness, Observation.BestFirst);

    private SearchPlan PlanFirst()
    {
        var hasStarts = Run.Setup.Starts.Count > 0;
        var origin = Run.Memory.Best is null && hasStarts ? Run.Origins.OfStart(0, Run.Origins.Middle) : Run.BestPosition;
        var hasGivenRadius = hasStarts && Run.Setup.Settings.StartRadius is not null;
        var spreads = hasGivenRadius ? Run.Origins.StartRadii(origin) : Rows.Scaled(tuning.Spread, Run.Origins.Extents(origin, widenings: 0));
        return new(Kind, origin, spreads) { Results = Run.Layout.LeanBatch };
    }

    private SearchPlan PlanRestart()
    {
        var best = _earlier[0].Position;
        var extents = Run.Origins.Extents(best, widenings: Run.NextNumber);
        var origin = Run.Origins.Anywhere(best, extents, [], Run.NextNumber);
        var doublings = Math.Min(Run.NextNumber, tuning.MostDoublings);
        return new(Kind, origin, Rows.Scaled(tuning.Spread, extents)) { Results = Run.Layout.LeanBatch << doublings };
    }
}
