using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Decides when a trust region has no more to gain, or should make way for a search that suits the objective better.</summary>
internal sealed class TrustRegionProgress(TrustRegion region, SearchDistribution start, bool isTentative)
{
    // As shares of the value: a gain that is only rounding, and one that leaves nothing worth polishing.
    private const double Rounding = 1e-13;
    private const double Negligible = 1e-7;

    // As a share of a coordinate.
    private const double Resolution = 1e-11;

    // With less than this share of a step, the points around the centre no longer differ in a whole number.
    private const double LeastSpacing = 0.5;

    // A window is this many results for each dimension, or this many rounds of its particles, and this many batches.
    private const int ResultsPerDimension = 6;
    private const int Rounds = 2;
    private const int Batches = 8;

    // A search that would take this many windows to catch up with the record won't.
    private const int HopelessWindows = 6;

    // The merit may go round in circles, so the best result too must improve within this many.
    private const int WindowsWithoutBest = 4;

    // One that takes this many is crawling along a ridge, which CMA-ES follows better.
    private const int MostWindows = 30;

    private const double EdgeShare = 0.3;
    private const int BatchesAtEdge = 5;

    private readonly Ruggedness _ruggedness = new(region);
    private List<Moment> _trail = [];
    private Observation? _centre;
    private int _ties;
    private int _exactBatches;
    private int _batchesAtEdge;

    /// <summary>Call it right after the region has learned from a batch.</summary>
    /// <param name="batch">Its own results.</param>
    /// <param name="own">The best of all those.</param>
    /// <param name="record">The best that the search has heard of.</param>
    /// <param name="particles">How many it has.</param>
    public (bool IsFinished, bool HasLeftDigits) After(IReadOnlyList<Observation> batch, Observation? own, Observation? record, int particles)
    {
        // A polish begins at a centre that another search has found.
        var (best, size) = (Observation.Better(own, region.Centre)?.Fitness ?? Fitness.Failed, Math.Abs(region.Centre?.Fitness.Value ?? 0));
        var window = Math.Max(ResultsPerDimension * (start.Rank + 2), Rounds * particles);
        var promise = region.Models is { } models ? Math.Abs(region.GainOf(models.FullStep)) : double.PositiveInfinity;
        var isExact = promise <= Rounding * size && best.IsFeasible && best.Value - region.Centre!.Fitness.Value <= 10 * Rounding * size;
        _exactBatches = isExact && region.Models!.Objective.Hessian.Any(entry => entry != 0) ? _exactBatches + 1 : 0;
        _ties = !best.IsFeasible && batch.All(result => result.Fitness.IsFailed || result.Fitness.Violation == best.Violation) ? _ties + batch.Count : 0;
        _batchesAtEdge = IsAtEdge(batch) ? _batchesAtEdge + 1 : 0;
        _ruggedness.Note(batch);
        Extend(batch.Count, best, window);

        if (_exactBatches > 1 || _ties >= start.Layout.LeanBatch || HasCollapsed())
        {
            return (true, _exactBatches <= 1 && _ruggedness.IsEvident);
        }

        var hasStalled = Before(window, Batches)?.Gains == _trail[^1].Gains
            || (Before(WindowsWithoutBest * window, WindowsWithoutBest * Batches) is { } then && !best.IsBetterThan(then.Best));
        var givesWay = (isTentative && _ruggedness.IsEvident) || _trail[^1].Results > MostWindows * window
            || _batchesAtEdge >= BatchesAtEdge || IsWithinOneStep() || IsHopeless(best, record, window);
        return (hasStalled || givesWay, givesWay || (hasStalled && !(promise <= Negligible * size)));
    }

    public void Write(BinaryWriter writer)
    {
        _ruggedness.Write(writer);
        writer.WriteList(_trail, moment =>
        {
            writer.Write(moment.Results);
            writer.Write(moment.Gains);
            moment.Best.Write(writer);
        });
        writer.WriteOptional(_centre);
        writer.Write(_ties);
        writer.Write(_exactBatches);
        writer.Write(_batchesAtEdge);
    }

    public void Read(BinaryReader reader)
    {
        _ruggedness.Read(reader);
        _trail = reader.ReadList(_ => new Moment(reader.ReadInt64(), reader.ReadInt64(), Fitness.Read(reader)));
        _centre = reader.ReadOptional(Observation.Read);
        (_ties, _exactBatches, _batchesAtEdge) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
    }

    private void Extend(int results, Fitness best, double window)
    {
        var gains = region.Centre is { } centre && (_centre is null || region.MeritOf(_centre) - region.MeritOf(centre) > Rounding * Math.Abs(centre.Fitness.Value));
        var last = _trail.LastOrDefault();
        _centre = gains ? region.Centre : _centre;
        _trail.Add(new((last?.Results ?? 0) + results, (last?.Gains ?? 0) + (gains ? 1 : 0), best));
        _trail.RemoveRange(0, Before(WindowsWithoutBest * window, WindowsWithoutBest * Batches) is { } oldest ? _trail.IndexOf(oldest) : 0);
    }

    /// <summary>The latest moment that lies so many results back, and so many batches.</summary>
    private Moment? Before(double results, int batches) => _trail.SkipLast(batches).LastOrDefault(moment => moment.Results <= _trail[^1].Results - results);

    private bool IsHopeless(Fitness best, Observation? record, double window) =>
        record is { Fitness.IsFeasible: true } && Before(window / 2, Batches / 2) is { Best.IsFeasible: true } then
        && best.Value - record.Fitness.Value > 2 * HopelessWindows * (then.Best.Value - best.Value);

    /// <summary>Failures and yes-or-no constraints have no slope to follow, so along their edge it would only shrink.</summary>
    private bool IsAtEdge(IReadOnlyList<Observation> batch)
    {
        var saysYesOrNo = region.Surrogate?.Constraints.Any(model => model.Unit == 0) == true;
        var beyond = batch.Count(result => result.Outcome.Kind == OutcomeKind.Evaluated && (saysYesOrNo ? !result.Fitness.IsFeasible : result.Fitness.IsFailed));
        return beyond >= EdgeShare * batch.Count;
    }

    private bool IsWithinOneStep() =>
        start.Layout.Ordered.Zip(region.Frame.Spreads).Any(each => each.Second < LeastSpacing * start.Layout.SpacingAt(region.Frame.Centre, each.First));

    /// <summary>A coordinate near 0 has digits without end, so there the first radius stands in for its size.</summary>
    private bool HasCollapsed() => start.Layout.Ordered.Index().All(each =>
        region.Frame.Spreads[each.Index] < Resolution * Math.Max(Math.Abs(region.Frame.Centre[each.Item]), Math.Min(1, start.Spreads[each.Index])));

    /// <summary>After a batch: the results so far, how many batches have lowered the merit, and the best result.</summary>
    private sealed record Moment(long Results, long Gains, Fitness Best);
}
