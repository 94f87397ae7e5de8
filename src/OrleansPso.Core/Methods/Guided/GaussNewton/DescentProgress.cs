using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>Decides when a descent has reached the bottom of its basin, or should give way.</summary>
internal sealed class DescentProgress(ResidualRegion region, GaussNewtonTuning tuning, int rank, bool isTentative)
{
    private List<Moment> _trail = [];

    /// <summary>Call it right after the region has learned from a batch.</summary>
    /// <param name="results">How many of its own that had.</param>
    /// <param name="own">The best of all those.</param>
    /// <param name="record">The best that the search has heard of.</param>
    /// <param name="particles">How many it has.</param>
    /// <param name="spacing">That of the points around the centre; null on a plateau.</param>
    public Verdict After(int results, Observation? own, Observation? record, int particles, double? spacing)
    {
        var best = Observation.Better(own, region.Centre)?.Fitness ?? Fitness.Failed;
        var window = Math.Max(tuning.WindowPerDimension * (rank + 1), tuning.WindowRounds * particles);
        var resultsSoFar = (_trail.LastOrDefault()?.Results ?? 0) + results;
        _trail.Add(new(resultsSoFar, best));
        if (region.FullStep is not { } step || spacing is null)
        {
            var findsNoSlope = region.Centre is null || resultsSoFar > tuning.LongWindows * window;
            return findsNoSlope ? Verdict.GivesWay : Verdict.GoesOn;
        }

        var promise = Math.Abs(region.GainOf(step));
        var recentGain = GainOver(window);
        var isSettled = promise <= tuning.Negligible * best.Value && best.IsFeasible;
        var isPerfect = best is { Value: 0, IsFeasible: true };
        if (isPerfect || spacing < tuning.LeastSpacing || (isSettled && recentGain <= tuning.Rounding * best.Value))
        {
            return Verdict.Converged;
        }

        var outlook = Math.Max(promise, recentGain);
        var isHopeless = record is { Fitness.IsFeasible: true } && best.Value - record.Fitness.Value > tuning.HopelessWindows * outlook;
        if (isHopeless)
        {
            return Verdict.GivesWay;
        }

        var longGain = GainOver(tuning.LongWindows * window);
        var canWait = isTentative && best.IsFeasible && (longGain < tuning.Slow * best.Value || outlook < tuning.Minor * best.Value);
        var hasStalled = longGain <= tuning.Rounding * best.Value;
        if (canWait || hasStalled || resultsSoFar > tuning.MostWindows * window)
        {
            return isSettled ? Verdict.Converged : Verdict.GivesWay;
        }

        return Verdict.GoesOn;
    }

    public void Write(BinaryWriter writer) => writer.WriteList(_trail, moment =>
    {
        writer.Write(moment.Results);
        moment.Best.Write(writer);
    });

    public void Read(BinaryReader reader) => _trail = reader.ReadList(_ => new Moment(reader.ReadInt64(), Fitness.Read(reader)));

    /// <summary>Infinite if there have not been so many results yet, or a violation has fallen meanwhile.</summary>
    private double GainOver(double results) => _trail.FindLast(moment => moment.Results <= _trail[^1].Results - results)?.Best switch
    {
        { IsFeasible: true } then => then.Value - _trail[^1].Best.Value,
        { } then when !_trail[^1].Best.IsBetterThan(then) => 0,
        _ => double.PositiveInfinity,
    };

    /// <summary>After a batch: the results so far, and the best of them.</summary>
    private sealed record Moment(long Results, Fitness Best);
}
