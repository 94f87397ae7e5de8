using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>A neighborhood that fits residuals: a <see cref="Descent"/> into a basin, and from the bottom of a good one a <see cref="Scan"/> for a better.</summary>
internal sealed class GaussNewtonSearch : Search
{
    private readonly GaussNewtonTuning _tuning;
    private readonly SearchDistribution _firstRegion;
    private readonly InFlight<StepTrial> _inFlight = new();
    private ResultBatch _batch = new([], [], []);
    private Descent _descent;

    // Null while it descends.
    private Scan? _scan;

    private GaussNewtonSearch(SearchStart start, GaussNewtonTuning tuning)
        : base(start with { Layout = start.Layout.PinnedAt(start.Plan.Origin, pinsCounted: false) })
    {
        _tuning = tuning;
        _firstRegion = SearchDistribution.Uncorrelated(Layout, Plan.Origin, Plan.Spreads);
        _descent = DescentFrom(Plan.Origin, new ResidualRegion(Setup, tuning, _firstRegion));
    }

    public static SearchKind KindWith(GaussNewtonTuning tuning) => new("gauss-newton", Version: 1, start => new GaussNewtonSearch(start, tuning))
    {
        IsDescent = true,
        EndsAtKnownBest = true,
        ReadsResiduals = true,
    };

    protected override void Hear(SharedResult result) => _batch.Add(result, Plan.Origin, Layout, _inFlight);

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        // What is in flight changes with every call.
        advice.HasLearned = true;
        if (_descent.Region.Centre is null && _batch.TakeShared(Plan.Origin) is { } origin)
        {
            _descent.Learn(new([origin], [], []));
        }

        if (_batch.Own.Count < BatchSize(briefing.Particles))
        {
            return Verdict.GoesOn;
        }

        var verdict = _scan is null ? AfterDescending(best, briefing.Particles) : AfterScanning(_scan);
        _batch = new([], [], []);
        return verdict;
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var batchSize = Math.Max(BatchSize(briefing.Particles), briefing.Movers.Count);
        var positions = _scan is null ? _descent.Propose(briefing.Movers, batchSize, _batch.Own, _inFlight) : briefing.Movers.ConvertAll(NextOfScan);
        var centre = _descent.Region.Centre?.Position ?? Plan.Origin;
        advice.Bests.AddRange(positions.Select(position => new NeighborhoodBest(centre, Proposal: position)));
    }

    protected override void ForgetProposals() => _inFlight.Clear();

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
        _batch = ResultBatch.Read(reader);
        _scan = reader.ReadOptional(Scan.Read);
    }

    private int BatchSize(int particles) => Math.Clamp(particles, 2, _tuning.UsualBatch);

    private Descent DescentFrom(double[] origin, ResidualRegion region) =>
        new(Setup, _tuning, _firstRegion with { Centre = origin }, region, Number, Plan.IsTentative);

    private Verdict AfterDescending(Observation? best, int particles)
    {
        _descent.Learn(_batch);
        var verdict = _descent.Judge(_batch.Own.Count, OwnBest, best, particles);
        if (verdict != Verdict.GoesOn && _descent.Region.Centre is { } bottom && IsWorthScanning(bottom, best ?? bottom))
        {
            _scan = new(bottom.WithoutResiduals(), verdict);
            return Verdict.GoesOn;
        }

        return verdict;
    }

    /// <summary>Nothing beats a perfect fit, and a plateau has taught nothing of the variables.</summary>
    private bool IsWorthScanning(Observation bottom, Observation best) =>
        bottom.Fitness.Value > 0 && !_descent.Region.IsFlat && bottom.Fitness.Value <= _tuning.Promising * best.Fitness.Value;

    private Verdict AfterScanning(Scan scan)
    {
        var found = _batch.Own.Where(result => scan.HasFound(result, _tuning)).MinBy(result => result.Fitness, Observation.BestFirst);
        if (found is not null)
        {
            _scan = null;
            _descent = DescentFrom(found.Position, _descent.Region.Reopened());
            _descent.Learn(new([found], [], []));
            return Verdict.GoesOn;
        }

        _scan = scan with { Heard = scan.Heard + _batch.Own.Count };
        var isDone = _scan.Heard >= _tuning.ScanPointsPerDimension * _firstRegion.Rank;
        return isDone ? scan.VerdictOfDescent : Verdict.GoesOn;
    }

    private double[] NextOfScan(Mover mover)
    {
        var position = _scan!.Next(_tuning, _firstRegion, _descent.Region.Prior, Setup.RandomFor(RandomStream.Swarm, Number, Purpose.Links));
        _scan = _scan with { Proposed = _scan.Proposed + 1 };
        _inFlight.Add(mover, position, note: null);
        return position;
    }
}
