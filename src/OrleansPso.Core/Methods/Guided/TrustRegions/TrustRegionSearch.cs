using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>
/// A neighborhood around one <see cref="TrustRegion"/>. After each refit its first particles take steps of several radii,
/// and the rest go to the points that the next models need most.
/// </summary>
internal sealed class TrustRegionSearch : Search
{
    private readonly TrustRegionTuning _tuning;
    private readonly TrustRegion _region;
    private readonly TrustRegionProgress _progress;
    private readonly InFlight<StepTrial> _inFlight = new();
    private ResultBatch _batch = new([], [], []);
    private int _stepsProposed;

    private TrustRegionSearch(SearchStart start, TrustRegionTuning tuning)
        : base(start with { Layout = start.Layout.PinnedAt(start.Plan.Origin, pinsCounted: false) })
    {
        var first = SearchDistribution.Uncorrelated(Layout, Plan.Origin, Plan.Spreads);
        _tuning = tuning;
        _region = new TrustRegion(Setup, tuning, first, startsAtBest: !Plan.IsTentative);
        _progress = new TrustRegionProgress(_region, tuning, first, Plan.IsTentative);
    }

    private int CarefulSteps => Setup.Shape.Constraints > 0 ? 1 : 0;

    /// <summary>Only the run's first search does, and only where a cooperative swarm could take over.</summary>
    private bool TestsSeparability => Number == 0 && Plan.IsTentative && Setup is { Constraints: null, Shape.Constraints: 0 } && Layout.Discrete.Length == 0;

    public static SearchKind KindWith(TrustRegionTuning tuning) =>
        new("trust-region", Version: 1, start => new TrustRegionSearch(start, tuning)) { IsDescent = true, EndsAtKnownBest = true };

    protected override void Hear(SharedResult result) => _batch.Add(result, Plan.Origin, Layout, _inFlight);

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        // What is in flight changes with every call.
        advice.HasLearned = true;
        if (_region.Centre is null && _batch.TakeShared(Plan.Origin) is { } origin)
        {
            _region.Learn(new([origin], [], _batch.Shared), awaitsSteps: false, briefing.Particles);
            _batch.Shared.Clear();
        }

        if (_batch.Own.Count < BatchSize(briefing.Particles))
        {
            return Verdict.GoesOn;
        }

        _region.Learn(_batch, awaitsSteps: _inFlight.Notes.Any(), briefing.Particles);
        var verdict = _progress.After(_batch.Own, OwnBest, best, briefing.Particles);
        _batch = new([], [], []);
        _stepsProposed = 0;
        return IsSeparableAndUneven() ? Verdict.GivesWay : verdict;
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var geometry = GeometryAhead();
        var steps = StepsIn(Math.Max(BatchSize(briefing.Particles), briefing.Movers.Count));
        var hasDesignLeft = _region.Models is null;
        foreach (var mover in briefing.Movers)
        {
            var proposal = NextStep(steps);
            if (proposal is null && hasDesignLeft)
            {
                proposal = NextOfFirstDesign(geometry);
                hasDesignLeft = proposal is not null;
            }

            if (proposal is null)
            {
                var random = RandomFor(mover);
                proposal = new(geometry.Next(_region.Surrogate, ref random));
            }

            geometry.Take(proposal.Position);
            _inFlight.Add(mover, proposal.Position, proposal.Step);
            advice.Bests.Add(new(_region.Frame.Centre, Proposal: proposal.Position));
        }
    }

    protected override void ForgetProposals() => _inFlight.Clear();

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
        _batch = ResultBatch.Read(reader);
        _stepsProposed = reader.ReadInt32();
    }

    private int BatchSize(int particles)
    {
        var wanted = Math.Max(_tuning.UsualBatch, (int)(_tuning.BatchShare * particles));
        return Math.Max(_tuning.SmallestBatch, Math.Min(particles, wanted));
    }

    /// <summary>At least one point of a batch is not a step.</summary>
    private int StepsIn(int batchSize)
    {
        var fewest = batchSize > _tuning.SmallestBatch + 1 ? 2 : 1;
        var steps = Math.Clamp((int)(_tuning.StepShare * batchSize), fewest, _tuning.MostSteps);
        return Math.Min(batchSize - 1, steps + CarefulSteps);
    }

    /// <summary>Variables that act on their own, and on very different scales, are sooner solved one by one than the region takes their shape.</summary>
    private bool IsSeparableAndUneven()
    {
        if (!TestsSeparability || _region.Known.FirstOrDefault(result => result.Position.AsSpan().SequenceEqual(Plan.Origin)) is not { } origin)
        {
            return false;
        }

        var star = Star.Around(origin, _region.Known, Layout);
        return _region.Known.Any(result => star.EffectsThatSumTo(result, Layout) is { } effects && AreUneven(effects));
    }

    private bool AreUneven(double[] effects) => effects.Length > 1 && effects.Max() > _tuning.Uneven * effects.Order().ElementAt(effects.Length / 2);

    /// <summary>Chooses points for the region to come, away from those that are known or in flight.</summary>
    private Geometry GeometryAhead()
    {
        var frame = _region.Frame;
        var around = new double[frame.Rank];
        if (_region.Models is { } models)
        {
            var partOfStep = frame.Unwhiten(Rows.Scaled(_tuning.Anticipation, models.FullStep));
            around = _region.Ahead.Whitened(frame.Displaced(frame.Centre, partOfStep));
        }

        var geometry = new Geometry(Setup, _region.Ahead, around);
        var near = _region.Known.Take(_tuning.NeighborsPerDimension * frame.Rank).Concat(_batch.Own);
        foreach (var position in near.Select(result => result.Position).Concat(_inFlight.Positions))
        {
            geometry.Take(position);
        }

        return geometry;
    }

    private DescentProposal? NextOfFirstDesign(Geometry geometry)
    {
        var position = geometry.NextOfFirstDesign(withCorner: TestsSeparability, Setup.RandomFor(RandomStream.Swarm, Number, Purpose.Adaptation));
        return position is null ? null : new(position);
    }

    /// <summary>The next of this batch's steps that leads somewhere new. Null once so many have been tried.</summary>
    private DescentProposal? NextStep(int steps)
    {
        while (_region.Models is { } models && _stepsProposed < steps)
        {
            var variant = new StepVariant(_stepsProposed++, CarefulSteps);
            var step = StepOf(models, variant);
            var position = models.PositionAfter(step);
            if (IsNew(position))
            {
                return new(position, new StepTrial(_region.Centre!, _region.GainOf(step), variant.IsCareful));
            }
        }

        return null;
    }

    private double[] StepOf(QuadraticModels models, StepVariant variant)
    {
        if (variant.IsCareful)
        {
            return models.Minimize(1, _region.Margin).Step;
        }

        var length = VectorSums.Length(models.FullStep);
        if (variant.IsFull || length == 0)
        {
            return models.FullStep;
        }

        var reachesEdge = StepVariant.ReachesEdge(length);
        if (variant.IsShorter(longerFirst: reachesEdge && _region.FailedBatches == 0))
        {
            return models.Minimize(length * Math.Pow(_tuning.Shorter, variant.Power)).Step;
        }

        return reachesEdge
            ? models.Minimize(Math.Pow(_tuning.Longer, variant.Power)).Step
            : Rows.Scaled(Math.Pow(_tuning.Onward, variant.Power), models.FullStep);
    }

    private bool IsNew(double[] position)
    {
        var taken = _inFlight.Positions.Concat(_region.Known.Select(result => result.Position));
        return Array.TrueForAll(position, double.IsFinite) && !taken.Any(other => Layout.AreSame(other, position));
    }
}
