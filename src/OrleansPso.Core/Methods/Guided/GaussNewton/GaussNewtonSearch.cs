using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>A neighborhood that fits residuals: a <see cref="Descent"/> into a basin, and from the bottom of a good one a <see cref="Scan"/> for a better.</summary>
internal sealed class GaussNewtonSearch : Search
{
    private const int UsualBatch = 6;

    // In a basin whose value is within this factor of the best, most parameters may be right.
    private const double Promising = 1.3;

    private readonly SwarmSetup _setup;
    private readonly int _number;
    private readonly SearchDistribution _start;
    private readonly InFlight<StepTrial> _inFlight;
    private ResultBatch _batch = new([], [], []);
    private Descent _descent;
    private Scan? _scan;

    public GaussNewtonSearch(SwarmSetup setup, Layout layout, int number, SearchPlan plan)
        : base(plan)
    {
        (_setup, _number, _inFlight, _start) = (setup, number, new(), SearchDistribution.Uncorrelated(layout, plan.Origin, plan.Spreads));
        _descent = DescentFrom(plan.Origin, new ResidualRegion(setup, _start));
    }

    protected override void Hear(SharedResult result) => _batch.Add(result, Plan.Origin, _start.Layout, _inFlight);

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        // What is in flight changes with every call.
        advice.HasLearned = true;
        if (_descent.Region.Centre is null && _batch.TakeShared(Plan.Origin) is { } origin)
        {
            _descent.Learn(new([origin], [], []));
        }

        var batchSize = Math.Clamp(briefing.Particles, 2, UsualBatch);
        if (_batch.Own.Count >= batchSize)
        {
            (advice.IsFinished, advice.HasLeftDigits) = _scan is null ? AfterDescending(best, briefing.Particles) : AfterScanning(_scan);
            _batch = new([], [], []);
        }

        if (!advice.IsFinished)
        {
            var positions = _scan is null
                ? _descent.Propose(briefing.Movers, Math.Max(batchSize, briefing.Movers.Count), _batch.Own, _inFlight)
                : briefing.Movers.ConvertAll(NextOfScan);
            advice.Bests.AddRange(positions.Select(position => new NeighborhoodBest(_descent.Region.Centre?.Position ?? Plan.Origin, Proposal: position)));
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _descent.Write(writer);
        _inFlight.Write(writer);
        _batch.Write(writer);
        writer.WriteOptional(_scan);
    }

    protected override void Read(BinaryReader reader)
    {
        _descent.Read(reader);
        _inFlight.Read(reader, StepTrial.Read);
        (_batch, _scan) = (ResultBatch.Read(reader), reader.ReadOptional(Scan.Read));
    }

    private Descent DescentFrom(double[] origin, ResidualRegion region) => new(_setup, _start with { Centre = origin }, region, _number, Plan.IsTentative);

    private (bool IsFinished, bool HasLeftDigits) AfterDescending(Observation? best, int particles)
    {
        _descent.Learn(_batch);
        var (isFinished, hasLeftDigits) = _descent.Judge(_batch.Own.Count, OwnBest, best, particles);
        if (isFinished && _descent.Region is { Centre: { Fitness.Value: > 0 } centre, IsFlat: false } && centre.Fitness.Value <= Promising * (best ?? centre).Fitness.Value)
        {
            _scan = new(centre.WithoutResiduals(), hasLeftDigits);
        }

        return (isFinished && _scan is null, hasLeftDigits);
    }

    private (bool IsFinished, bool HasLeftDigits) AfterScanning(Scan scan)
    {
        _scan = scan with { Heard = scan.Heard + _batch.Own.Count };
        if (_batch.Own.Where(scan.HasFound).MinBy(result => result.Fitness, Observation.BestFirst) is { } found)
        {
            (_descent, _scan) = (DescentFrom(found.Position, _descent.Region.Reopened()), null);
            _descent.Learn(new([found], [], []));
        }

        return (_scan?.IsDone(_start.Rank) == true, scan.HasLeftDigits);
    }

    private double[] NextOfScan(Mover mover)
    {
        var position = _scan!.Next(_start, _descent.Region.Prior, _setup.RandomFor(RandomStream.Swarm, _number, Purpose.Links));
        _scan = _scan with { Proposed = _scan.Proposed + 1 };
        _inFlight.Add(mover, position, note: null);
        return position;
    }
}
