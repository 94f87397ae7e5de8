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
/// <param name="start">The search's first region, around the place where this descent begins. Lengths are counted in its radii.</param>
/// <param name="region">The trust region.</param>
/// <param name="number">The search's.</param>
/// <param name="isTentative">Whether to give way once progress is slow.</param>
internal sealed class Descent(SwarmSetup setup, SearchDistribution start, ResidualRegion region, int number, bool isTentative)
{
    private const int PointsPerStep = 3;
    private const int MostSteps = 6;

    // Further steps differ from the full one by powers of these.
    private const double Shorter = 0.5;
    private const double Longer = 1.8;

    // How far the careful step stays inside the constraints, in lengths of the full one.
    private const double Margin = 0.01;

    // How far the other points lie apart: at first, and while nothing changes the value.
    private const double FirstSpacing = 0.1;
    private const double WideSpacing = 3;

    // Later that is a share of the full step, falls by at most a factor in each batch, and stays where slopes show above the noise.
    private const double ShareOfStep = 0.06;
    private const double LeastSpacingFactor = 0.1;
    private const double AboveNoise = 5;

    // A spread of this share of a range reaches all of it.
    private const double WidestShare = 0.7;

    private readonly DescentProgress _progress = new(region, start.Rank, isTentative);

    // Where failures and answers from the cache lie. They teach nothing, but must not be asked for again.
    private List<double[]> _unusable = [];
    private double[] _origin = start.Centre;
    private double _spacing = FirstSpacing;
    private int _stepsProposed;

    public ResidualRegion Region => region;

    private Layout Layout => start.Layout;

    private int CarefulSteps => setup.Shape.Constraints > 0 ? 1 : 0;

    /// <summary>At the bottom of a basin the values are all alike too, but only because the points lie close.</summary>
    private bool IsOnPlateau => region.IsFlat && _spacing >= FirstSpacing;

    public void Learn(ResultBatch batch)
    {
        region.Learn(batch);
        _unusable = [.. batch.Own.Where(result => result.Outcome.Residuals.Count == 0).Select(result => result.Position).Concat(_unusable).Take((2 * start.Rank) + 1)];
        var least = Math.Max(LeastSpacingFactor * _spacing, Math.Min(FirstSpacing, AboveNoise * Math.Sqrt(region.Prior.Noise)));
        _spacing = IsOnPlateau ? WideSpacing : region.FullStep is { } step ? Math.Max(ShareOfStep * step.Length, least) : _spacing;
        _stepsProposed = 0;
    }

    /// <inheritdoc cref="DescentProgress.After"/>
    public (bool IsFinished, bool HasLeftDigits) Judge(int results, Observation? own, Observation? record, int particles) =>
        _progress.After(results, own, record, particles, IsOnPlateau ? null : _spacing);

    /// <summary>A position for each mover, which is also put in flight.</summary>
    public List<double[]> Propose(List<Mover> movers, int batchSize, IEnumerable<Observation> unlearned, InFlight<StepTrial> inFlight)
    {
        var full = IsOnPlateau ? null : region.FullStep;
        var geometry = GeometryAround(full is null ? _origin : region.FailedBatches == 0 ? full.Position : region.Centre!.Position);
        foreach (var position in Taken(inFlight).Concat(unlearned.Select(result => result.Position)))
        {
            geometry.Take(position);
        }

        var steps = full is null ? 0 : Math.Min(batchSize - 1, Math.Clamp(batchSize / PointsPerStep, 1, MostSteps) + CarefulSteps);
        return movers.ConvertAll(mover =>
        {
            var (position, trial) = ((double[]?)null, (StepTrial?)null);
            while (position is null && _stepsProposed < steps)
            {
                (position, trial) = Step(full!, _stepsProposed++, inFlight);
            }

            position ??= region.FullStep is null ? geometry.NextOfFirstDesign(withCorner: false, setup.RandomFor(RandomStream.Swarm, number, Purpose.Adaptation)) : null;
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            position ??= geometry.Next(surrogate: null, ref random);
            geometry.Take(position);
            inFlight.Add(mover, position, trial);
            return position;
        });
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
        (_unusable, _origin, _spacing, _stepsProposed) = (reader.ReadList(_ => reader.ReadDoubles()), reader.ReadDoubles(), reader.ReadDouble(), reader.ReadInt32());
    }

    private IEnumerable<double[]> Taken(InFlight<StepTrial> inFlight) => region.Known.Select(result => result.Position).Concat(inFlight.Positions).Concat(_unusable);

    /// <summary>Wide enough that whole numbers differ.</summary>
    private Geometry GeometryAround(double[] centre)
    {
        double[] spreads = [.. Layout.Ordered.Zip(start.Spreads, (d, first) => Math.Max(Math.Min(_spacing * first, WidestShare * Layout.Width(d)), 2 * Layout.SpacingAt(centre, d)))];
        return new(setup, start with { Centre = centre, Spreads = spreads }, new double[start.Rank]);
    }

    /// <summary>The full step, then the careful one, then longer and shorter ones by turns. Nothing if it leads nowhere new.</summary>
    private (double[]? Position, StepTrial? Trial) Step(ResidualRegion.Step full, int place, InFlight<StepTrial> inFlight)
    {
        var (isCareful, variant, share) = (place > 0 && place <= CarefulSteps, Math.Max(0, place - CarefulSteps), full.Length / region.Radius);
        var (reachesEdge, power) = (share > 0.9, (variant + 1) / 2);
        var isShorter = (variant % 2 == 1) != (reachesEdge && region.FailedBatches == 0);
        var step = isCareful ? region.StepWithin(1, Margin * share)
            : variant == 0 ? full
            : isShorter && share > 0 ? region.StepWithin(share * Math.Pow(Shorter, power))
            : reachesEdge ? region.StepWithin(Math.Pow(Longer, power))
            : null;
        return step is not null && Array.TrueForAll(step.Position, double.IsFinite) && !Taken(inFlight).Any(other => Layout.AreSame(other, step.Position))
            ? (Layout.Snapped(step.Position), new StepTrial(region.Centre!.WithoutResiduals(), region.GainOf(step), isCareful))
            : default;
    }
}
