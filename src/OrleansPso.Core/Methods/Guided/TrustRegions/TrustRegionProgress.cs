using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>Decides when a trust region has no more to gain, or should make way for a search that suits the objective better.</summary>
internal sealed class TrustRegionProgress(TrustRegion region, TrustRegionTuning tuning, SearchDistribution start, bool isTentative)
{
    private readonly Ruggedness _ruggedness = new(region, tuning);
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
    public Verdict After(IReadOnlyList<Observation> batch, Observation? own, Observation? record, int particles)
    {
        // A polish begins at a centre that another search has found.
        var best = Observation.Better(own, region.Centre)?.Fitness ?? Fitness.Failed;
        var window = Math.Max(tuning.WindowPerDimension * (start.Rank + 2), tuning.WindowRounds * particles);
        var size = Math.Abs(region.Centre?.Fitness.Value ?? 0);
        var promise = region.Models is { } models ? Math.Abs(region.GainOf(models.FullStep)) : double.PositiveInfinity;
        var isAllTies = !best.IsFeasible && batch.All(result => result.Fitness.IsFailed || result.Fitness.Violation == best.Violation);
        _exactBatches = IsAtMinimum(best, promise, size) ? _exactBatches + 1 : 0;
        _ties = isAllTies ? _ties + batch.Count : 0;
        _batchesAtEdge = IsAtEdge(batch) ? _batchesAtEdge + 1 : 0;
        _ruggedness.Note(batch);
        Extend(batch.Count, best, window);

        if (_exactBatches > 1)
        {
            return Verdict.Converged;
        }

        if (_ties >= start.Layout.LeanBatch || HasCollapsed())
        {
            return _ruggedness.IsEvident ? Verdict.GivesWay : Verdict.Converged;
        }

        var isInDip = isTentative && _ruggedness.IsEvident;
        var isCrawling = _trail[^1].Results > tuning.MostWindows * window || _batchesAtEdge >= tuning.BatchesAtEdge;
        if (isInDip || isCrawling || IsWithinOneStep() || IsHopeless(best, record, window))
        {
            return Verdict.GivesWay;
        }

        if (HasStalled(best, window))
        {
            return promise <= tuning.Negligible * size ? Verdict.Converged : Verdict.GivesWay;
        }

        return Verdict.GoesOn;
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
        _ties = reader.ReadInt32();
        _exactBatches = reader.ReadInt32();
        _batchesAtEdge = reader.ReadInt32();
    }

    /// <summary>Whether models that curve promise no more than rounding, at a centre that is as good as the best.</summary>
    private bool IsAtMinimum(Fitness best, double promise, double size) =>
        promise <= tuning.Rounding * size
        && best.IsFeasible
        && best.Value - region.Centre!.Fitness.Value <= 10 * tuning.Rounding * size
        && region.Models!.Objective.Hessian.Any(entry => entry != 0);

    private bool HasStalled(Fitness best, double window)
    {
        var hasMeritStalled = Before(window, tuning.WindowBatches)?.Gains == _trail[^1].Gains;
        var hasBestStalled = LongBefore(window) is { } then && !best.IsBetterThan(then.Best);
        return hasMeritStalled || hasBestStalled;
    }

    private Moment? LongBefore(double window) => Before(tuning.WindowsWithoutBest * window, tuning.WindowsWithoutBest * tuning.WindowBatches);

    private void Extend(int results, Fitness best, double window)
    {
        var gains = region.Centre is { } centre
            && (_centre is null || region.MeritOf(_centre) - region.MeritOf(centre) > tuning.Rounding * Math.Abs(centre.Fitness.Value));
        var last = _trail.LastOrDefault();
        _centre = gains ? region.Centre : _centre;
        _trail.Add(new((last?.Results ?? 0) + results, (last?.Gains ?? 0) + (gains ? 1 : 0), best));
        _trail.RemoveRange(0, LongBefore(window) is { } oldest ? _trail.IndexOf(oldest) : 0);
    }

    /// <summary>The latest moment that lies so many results back, and so many batches.</summary>
    private Moment? Before(double results, int batches) => _trail.SkipLast(batches).LastOrDefault(moment => moment.Results <= _trail[^1].Results - results);

    private bool IsHopeless(Fitness best, Observation? record, double window) =>
        record is { Fitness.IsFeasible: true } && Before(window / 2, tuning.WindowBatches / 2) is { Best.IsFeasible: true } then
        && best.Value - record.Fitness.Value > 2 * tuning.HopelessWindows * (then.Best.Value - best.Value);

    /// <summary>Failures and yes-or-no constraints have no slope to follow, so along their edge it would only shrink.</summary>
    private bool IsAtEdge(IReadOnlyList<Observation> batch)
    {
        var saysYesOrNo = region.Surrogate?.Constraints.Any(model => model.Unit == 0) == true;
        var beyond = batch.Count(result => result.Outcome.Kind == OutcomeKind.Evaluated && (saysYesOrNo ? !result.Fitness.IsFeasible : result.Fitness.IsFailed));
        return beyond >= tuning.EdgeShare * batch.Count;
    }

    private bool IsWithinOneStep() =>
        start.Layout.Ordered.Zip(region.Frame.Spreads).Any(each => each.Second < tuning.LeastSpacing * start.Layout.SpacingAt(region.Frame.Centre, each.First));

    /// <summary>A coordinate near 0 has digits without end, so there the first radius stands in for its size.</summary>
    private bool HasCollapsed() => start.Layout.Ordered.Index().All(each =>
        region.Frame.Spreads[each.Index] < tuning.Resolution * Math.Max(Math.Abs(region.Frame.Centre[each.Item]), Math.Min(1, start.Spreads[each.Index])));

    /// <summary>After a batch: the results so far, how many batches have lowered the merit, and the best result.</summary>
    private sealed record Moment(long Results, long Gains, Fitness Best);
}
