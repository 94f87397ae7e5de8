using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>
/// A neighborhood around one <see cref="TrustRegion"/>. After each refit its first particles take steps of several radii,
/// and the rest go to the points that the next models need most.
/// </summary>
internal sealed class TrustRegionSearch : Search
{
    // It refits after this share of its particles' results, so that a slow evaluation holds nothing up. A batch has a step and other points.
    private const double BatchShare = 0.1;
    private const int UsualBatch = 8;
    private const int SmallestBatch = 3;

    private const double StepShare = 0.2;
    private const int MostSteps = 6;

    // Further steps differ from the full one by powers of these: within a smaller radius, a larger one, or straight on.
    private const double Shorter = 0.5;
    private const double Longer = 2.4;
    private const double Onward = 1.7;

    // The other points are for the region to come: they surround the place this far along the full step.
    private const double Anticipation = 0.7;

    private const int NeighborsPerDimension = 3;

    // The largest effect of a variable, in median effects.
    private const double Uneven = 10;

    private readonly SwarmSetup _setup;
    private readonly int _number;
    private readonly TrustRegion _region;
    private readonly TrustRegionProgress _progress;
    private readonly InFlight<StepTrial> _inFlight;
    private ResultBatch _batch = new([], [], []);
    private int _stepsProposed;

    public TrustRegionSearch(SwarmSetup setup, Layout layout, GuidedParts parts, int number, SearchPlan plan)
        : base(plan)
    {
        var start = SearchDistribution.Uncorrelated(layout, plan.Origin, plan.Spreads);
        (_setup, _number, _inFlight) = (setup, number, new());
        _region = new TrustRegion(setup, parts, start, startsAtBest: !plan.IsTentative);
        _progress = new TrustRegionProgress(_region, start, plan.IsTentative);
    }

    private Layout Layout => _region.Frame.Layout;

    /// <summary>With constraints over outputs, one more step keeps a margin, so that some results are feasible.</summary>
    private int CarefulSteps => _setup.Shape.Constraints > 0 ? 1 : 0;

    private bool TestsSeparability => _number == 0 && Plan.IsTentative && _setup is { Constraints: null, Shape.Constraints: 0 } && Layout.Discrete.Length == 0;

    protected override void Hear(SharedResult result) => _batch.Add(result, Plan.Origin, Layout, _inFlight);

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        // What is in flight changes with every call.
        advice.HasLearned = true;
        if (_region.Centre is null && _batch.TakeShared(Plan.Origin) is { } origin)
        {
            _region.Learn(new([origin], [], _batch.Shared), awaitsSteps: false, briefing.Particles);
            _batch.Shared.Clear();
        }

        var batchSize = Math.Max(SmallestBatch, Math.Min(briefing.Particles, Math.Max(UsualBatch, (int)(BatchShare * briefing.Particles))));
        if (_batch.Own.Count >= batchSize)
        {
            _region.Learn(_batch, awaitsSteps: _inFlight.Notes.Any(), briefing.Particles);
            (advice.IsFinished, advice.HasLeftDigits) = _progress.After(_batch.Own, OwnBest, best, briefing.Particles);
            (advice.IsFinished, advice.HasLeftDigits) = IsSeparableAndUneven() ? (true, true) : (advice.IsFinished, advice.HasLeftDigits);
            (_batch, _stepsProposed) = (new([], [], []), 0);
        }

        if (!advice.IsFinished)
        {
            Propose(briefing, Math.Max(batchSize, briefing.Movers.Count), advice);
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _region.Write(writer);
        _progress.Write(writer);
        _inFlight.Write(writer);
        _batch.Write(writer);
        writer.Write(_stepsProposed);
    }

    protected override void Read(BinaryReader reader)
    {
        _region.Read(reader);
        _progress.Read(reader);
        _inFlight.Read(reader, StepTrial.Read);
        (_batch, _stepsProposed) = (ResultBatch.Read(reader), reader.ReadInt32());
    }

    /// <summary>Variables that act on their own, and on very different scales, are sooner solved one by one than the region takes their shape.</summary>
    private bool IsSeparableAndUneven()
    {
        if (!TestsSeparability || _region.Known.FirstOrDefault(result => result.Position.AsSpan().SequenceEqual(Plan.Origin)) is not { } origin)
        {
            return false;
        }

        var star = Star.Around(origin, _region.Known, Layout);
        return _region.Known.Any(result => star.EffectsThatSumTo(result, Layout) is [_, _, ..] sizes && sizes.Max() > Uneven * sizes.Order().ElementAt(sizes.Length / 2));
    }

    private void Propose(Briefing briefing, int batchSize, Advice advice)
    {
        var (frame, ahead, models) = (_region.Frame, _region.Ahead, _region.Models);
        var near = _region.Known.Take(NeighborsPerDimension * frame.Rank).Concat(_batch.Own).Select(result => result.Position);
        var around = models is null ? new double[frame.Rank] : ahead.Whitened(frame.Displaced(frame.Centre, frame.Unwhiten(Rows.Scaled(Anticipation, models.FullStep))));
        var geometry = new Geometry(_setup, ahead, around);
        foreach (var position in near.Concat(_inFlight.Positions))
        {
            geometry.Take(position);
        }

        var steps = Math.Min(batchSize - 1, Math.Clamp((int)(StepShare * batchSize), batchSize > SmallestBatch + 1 ? 2 : 1, MostSteps) + CarefulSteps);
        var hasDesignLeft = models is null;
        foreach (var mover in briefing.Movers)
        {
            var (position, trial) = ((double[]?)null, (StepTrial?)null);
            while (models is not null && position is null && _stepsProposed < steps)
            {
                (position, trial) = Step(models, _stepsProposed++);
            }

            position ??= hasDesignLeft ? geometry.NextOfFirstDesign(TestsSeparability, _setup.RandomFor(RandomStream.Swarm, _number, Purpose.Adaptation)) : null;
            hasDesignLeft &= position is not null;
            var random = _setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            position ??= geometry.Next(_region.Surrogate, ref random);
            geometry.Take(position);
            _inFlight.Add(mover, position, trial);
            advice.Bests.Add(new(frame.Centre, Proposal: position));
        }
    }

    /// <summary>The full step, then the careful one, then longer and shorter ones by turns. Nothing if it leads nowhere new.</summary>
    private (double[]? Position, StepTrial? Trial) Step(QuadraticModels models, int place)
    {
        var (isCareful, variant) = (place > 0 && place <= CarefulSteps, Math.Max(0, place - CarefulSteps));
        var (length, power) = (VectorSums.Length(models.FullStep), (variant + 1) / 2);
        var reachesEdge = length > 0.9;
        var isShorter = (variant % 2 == 1) != (reachesEdge && _region.FailedBatches == 0);
        var step = isCareful ? models.Minimize(1, _region.Margin).Step
            : variant == 0 || length == 0 ? models.FullStep
            : isShorter ? models.Minimize(length * Math.Pow(Shorter, power)).Step
            : reachesEdge ? models.Minimize(Math.Pow(Longer, power)).Step
            : Rows.Scaled(Math.Pow(Onward, power), models.FullStep);
        var position = models.PositionAfter(step);
        var taken = _inFlight.Positions.Concat(_region.Known.Select(result => result.Position));
        return Array.TrueForAll(position, double.IsFinite) && !taken.Any(other => Layout.AreSame(other, position))
            ? (position, new StepTrial(_region.Centre!, _region.GainOf(step), isCareful))
            : default;
    }
}
