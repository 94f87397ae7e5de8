using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>
/// The way down into one basin. After each batch the first particles take steps, and the rest surround the end of the full step,
/// so that one round brings both the next centre and the slopes there.
/// </summary>
/// <param name="setup">The run.</param>
/// <param name="tuning">The search's constants.</param>
/// <param name="start">The search's first region, around the place where this descent begins. Lengths are counted in its radii.</param>
/// <param name="region">The trust region.</param>
/// <param name="number">The search's.</param>
/// <param name="isTentative">Whether to give way once progress is slow.</param>
internal sealed class Descent(SwarmSetup setup, GaussNewtonTuning tuning, SearchDistribution start, ResidualRegion region, int number, bool isTentative)
{
    private readonly DescentProgress _progress = new(region, tuning, start.Rank, isTentative);

    // Where failures and answers from the cache lie. They teach nothing, but must not be asked for again.
    private List<double[]> _unusable = [];
    private double[] _origin = start.Centre;
    private double _spacing = tuning.FirstSpacing;
    private int _stepsProposed;

    public ResidualRegion Region => region;

    private Layout Layout => start.Layout;

    private int CarefulSteps => setup.Shape.Constraints > 0 ? 1 : 0;

    /// <summary>At the bottom of a basin the values are all alike too, but only because the points lie close.</summary>
    private bool IsOnPlateau => region.IsFlat && _spacing >= tuning.FirstSpacing;

    public void Learn(ResultBatch batch)
    {
        region.Learn(batch);
        _unusable = [.. batch.Own.Where(result => result.Outcome.Residuals.Count == 0).Select(result => result.Position).Concat(_unusable).Take((2 * start.Rank) + 1)];
        var least = Math.Max(tuning.LeastSpacingFactor * _spacing, Math.Min(tuning.FirstSpacing, tuning.AboveNoise * Math.Sqrt(region.Prior.Noise)));
        if (IsOnPlateau)
        {
            _spacing = tuning.WideSpacing;
        }
        else if (region.FullStep is { } step)
        {
            _spacing = Math.Max(tuning.ShareOfStep * step.Length, least);
        }

        _stepsProposed = 0;
    }

    /// <inheritdoc cref="DescentProgress.After"/>
    public Verdict Judge(int results, Observation? own, Observation? record, int particles) =>
        _progress.After(results, own, record, particles, IsOnPlateau ? null : _spacing);

    /// <summary>A position for each mover, which is also put in flight.</summary>
    public List<double[]> Propose(List<Mover> movers, int batchSize, IEnumerable<Observation> unlearned, InFlight<StepTrial> inFlight)
    {
        var full = IsOnPlateau ? null : region.FullStep;
        var geometry = GeometryAround(NextCentre(full));
        foreach (var position in Taken(inFlight).Concat(unlearned.Select(result => result.Position)))
        {
            geometry.Take(position);
        }

        var steps = Math.Min(batchSize - 1, Math.Clamp(batchSize / tuning.PointsPerStep, 1, tuning.MostSteps) + CarefulSteps);
        var positions = new List<double[]>();
        foreach (var mover in movers)
        {
            var proposal = NextStep(full, steps, inFlight) ?? new(NextForModel(geometry, mover));
            geometry.Take(proposal.Position);
            inFlight.Add(mover, proposal.Position, proposal.Step);
            positions.Add(proposal.Position);
        }

        return positions;
    }

    public void Write(BinaryWriter writer)
    {
        region.Write(writer);
        _progress.Write(writer);
        writer.WriteList(_unusable, position => writer.WriteDoubles(position));
        writer.WriteDoubles(_origin);
        writer.Write(_spacing);
        writer.Write(_stepsProposed);
    }

    public void Read(BinaryReader reader)
    {
        region.Read(reader);
        _progress.Read(reader);
        _unusable = reader.ReadList(BinaryFormat.ReadDoubles);
        _origin = reader.ReadDoubles();
        _spacing = reader.ReadDouble();
        _stepsProposed = reader.ReadInt32();
    }

    private IEnumerable<double[]> Taken(InFlight<StepTrial> inFlight) => region.Known.Select(result => result.Position).Concat(inFlight.Positions).Concat(_unusable);

    /// <summary>Wide enough that whole numbers differ.</summary>
    private Geometry GeometryAround(double[] centre)
    {
        double[] spreads = [.. Layout.Ordered.Zip(start.Spreads, SpreadOf)];
        return new(setup, start with { Centre = centre, Spreads = spreads }, new double[start.Rank]);

        double SpreadOf(int d, double firstRadius)
        {
            var wanted = Math.Min(_spacing * firstRadius, tuning.WidestShare * Layout.Width(d));
            return Math.Max(wanted, 2 * Layout.SpacingAt(centre, d));
        }
    }

    /// <summary>The end of the full step, as long as steps succeed.</summary>
    private double[] NextCentre(ResidualRegion.Step? full)
    {
        if (full is null)
        {
            return _origin;
        }

        return region.FailedBatches == 0 ? full.Position : region.Centre!.Position;
    }

    /// <summary>A point that is no step, and only informs the model.</summary>
    private double[] NextForModel(Geometry geometry, in Mover mover)
    {
        var forDesign = setup.RandomFor(RandomStream.Swarm, number, Purpose.Adaptation);
        if (region.FullStep is null && geometry.NextOfFirstDesign(withCorner: false, forDesign) is { } position)
        {
            return position;
        }

        var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
        return geometry.Next(surrogate: null, ref random);
    }

    /// <summary>The next of this batch's steps that leads somewhere new. Null once so many have been tried.</summary>
    private DescentProposal? NextStep(ResidualRegion.Step? full, int steps, InFlight<StepTrial> inFlight)
    {
        while (full is not null && _stepsProposed < steps)
        {
            var variant = new StepVariant(_stepsProposed++, CarefulSteps);
            if (StepOf(full, variant) is { } step && IsNew(step.Position, inFlight))
            {
                return new(Layout.Snapped(step.Position), new StepTrial(region.Centre!.WithoutResiduals(), region.GainOf(step), variant.IsCareful));
            }
        }

        return null;
    }

    private ResidualRegion.Step? StepOf(ResidualRegion.Step full, StepVariant variant)
    {
        if (variant.IsFull)
        {
            return full;
        }

        var share = full.Length / region.Radius;
        if (variant.IsCareful)
        {
            return region.StepWithin(1, tuning.Margin * share);
        }

        var reachesEdge = StepVariant.ReachesEdge(share);
        if (share > 0 && variant.IsShorter(longerFirst: reachesEdge && region.FailedBatches == 0))
        {
            return region.StepWithin(share * Math.Pow(tuning.Shorter, variant.Power));
        }

        return reachesEdge ? region.StepWithin(Math.Pow(tuning.Longer, variant.Power)) : null;
    }

    private bool IsNew(double[] position, InFlight<StepTrial> inFlight) =>
        Array.TrueForAll(position, double.IsFinite) && !Taken(inFlight).Any(other => Layout.AreSame(other, position));
}
