using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Searches;

/// <summary>Sends its particles anywhere, for so many results or, if it is tentative, until a point comes nearer to being feasible than any before.</summary>
internal sealed class SamplingSearch(SearchPlan plan) : Search(plan)
{
    private int _results;
    private double? _violationAtFirst;

    protected override void Hear(SharedResult result) => _results += result.IsOwn ? 1 : 0;

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        var violation = best is { Fitness.HasValue: true } ? best.Fitness.Violation : double.PositiveInfinity;
        _violationAtFirst ??= violation;
        (advice.HasLearned, advice.IsFinished) = (true, _results >= Plan.Results || (Plan.IsTentative && violation < _violationAtFirst));
        advice.Bests.AddRange(Enumerable.Repeat(default(NeighborhoodBest), advice.IsFinished ? 0 : briefing.Movers.Count));
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(_results);
        writer.Write(_violationAtFirst ?? double.NaN);
    }

    protected override void Read(BinaryReader reader) =>
        (_results, _violationAtFirst) = (reader.ReadInt32(), reader.ReadDouble() is var violation and not double.NaN ? violation : null);
}
