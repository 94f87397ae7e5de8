using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>Decides when a descent has reached the bottom of its basin, or should give way.</summary>
internal sealed class DescentProgress(ResidualRegion region, int rank, bool isTentative)
{
    // As shares of the value: a gain that is only rounding, one that leaves nothing worth polishing, and one that can wait.
    private const double Rounding = 1e-11;
    private const double Negligible = 1e-7;
    private const double Minor = 1e-5;

    // In first radii.
    private const double LeastSpacing = 1e-11;

    // A window is this many results for each dimension, and at least this many rounds of its particles.
    private const double ResultsPerDimension = 1.5;
    private const int Rounds = 2;

    // Over this many windows, no gain is a stall, and one below this share of the value is slow.
    private const int LongWindows = 3;
    private const double Slow = 0.1;

    // A search that would take this many windows to catch up with the record won't.
    private const double HopelessWindows = 2;
    private const int MostWindows = 40;

    private List<Moment> _trail = [];

    /// <summary>Call it right after the region has learned from a batch.</summary>
    /// <param name="results">How many of its own that had.</param>
    /// <param name="own">The best of all those.</param>
    /// <param name="record">The best that the search has heard of.</param>
    /// <param name="particles">How many it has.</param>
    /// <param name="spacing">That of the points around the centre; null on a plateau.</param>
    public (bool IsFinished, bool HasLeftDigits) After(int results, Observation? own, Observation? record, int particles, double? spacing)
    {
        var (best, window) = (Observation.Better(own, region.Centre)?.Fitness ?? Fitness.Failed, Math.Max(ResultsPerDimension * (rank + 1), Rounds * particles));
        _trail.Add(new((_trail.LastOrDefault()?.Results ?? 0) + results, best));
        if (region.FullStep is not { } step || spacing is null)
        {
            return (region.Centre is null || _trail[^1].Results > LongWindows * window, true);
        }

        var (promise, lately, overLong) = (Math.Abs(region.GainOf(step)), GainOver(window), GainOver(LongWindows * window));
        var isSettled = promise <= Negligible * best.Value && best.IsFeasible;
        if (best is { Value: 0, IsFeasible: true } || spacing < LeastSpacing || (isSettled && lately <= Rounding * best.Value))
        {
            return (true, false);
        }

        var outlook = Math.Max(promise, lately);
        var isHopeless = record is { Fitness.IsFeasible: true } && best.Value - record.Fitness.Value > HopelessWindows * outlook;
        var canWait = isTentative && best.IsFeasible && (overLong < Slow * best.Value || outlook < Minor * best.Value);
        return (canWait || isHopeless || overLong <= Rounding * best.Value || _trail[^1].Results > MostWindows * window, isHopeless || !isSettled);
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
