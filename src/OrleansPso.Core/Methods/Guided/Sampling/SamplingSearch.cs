using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.Sampling;

/// <summary>
/// Sends its particles anywhere, for its plan's number of results. A tentative one ends as soon as a point comes nearer to being feasible than any before.
/// </summary>
internal sealed class SamplingSearch(SearchStart start) : Search(start)
{
    private int _results;
    private double? _violationAtFirst;

    public static SearchKind StandardKind { get; } = new("sampling", Version: 1, start => new SamplingSearch(start)) { IsBlind = true };

    protected override void Hear(SharedResult result)
    {
        if (result.IsOwn)
        {
            _results++;
        }
    }

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        advice.HasLearned = true;
        var violation = best is { Fitness.HasValue: true } ? best.Fitness.Violation : double.PositiveInfinity;
        _violationAtFirst ??= violation;
        var hasFoundHint = Plan.IsTentative && violation < _violationAtFirst;
        return hasFoundHint || _results >= Plan.Results ? Verdict.Converged : Verdict.GoesOn;
    }

    /// <summary>A particle without an lBest goes anywhere.</summary>
    protected override void Propose(Briefing briefing, Advice advice) =>
        advice.Bests.AddRange(Enumerable.Repeat(default(NeighborhoodBest), briefing.Movers.Count));

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(_results);
        writer.Write(_violationAtFirst ?? double.NaN);
    }

    protected override void Read(BinaryReader reader)
    {
        _results = reader.ReadInt32();
        var violation = reader.ReadDouble();
        _violationAtFirst = double.IsNaN(violation) ? null : violation;
    }
}
