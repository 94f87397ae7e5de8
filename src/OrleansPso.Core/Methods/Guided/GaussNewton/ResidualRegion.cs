using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.GaussNewton;

/// <summary>A trust region around the best fit that a descent has: its radius, the results near it, and the steps on their model.</summary>
/// <param name="setup">The run.</param>
/// <param name="tuning">The search's constants.</param>
/// <param name="start">The search's first region. Lengths are counted in its radii.</param>
internal sealed class ResidualRegion(SwarmSetup setup, GaussNewtonTuning tuning, SearchDistribution start)
{
    private List<Observation> _sites = [];
    private Merit? _merit;
    private ResidualModel? _model;
    private Quadratic[] _overVariables = [];

    public double Radius { get; private set; } = 1;

    public TaylorPrior Prior { get; private set; } = TaylorPrior.AtFirst(start.Rank);

    /// <summary>The result of least merit.</summary>
    public Observation? Centre { get; private set; }

    /// <summary>How many batches in a row have had no step that succeeded.</summary>
    public int FailedBatches { get; private set; }

    /// <summary>The best step within the region. Null until there is a model.</summary>
    public Step? FullStep { get; private set; }

    /// <summary>Whether no direction has changed the value to speak of.</summary>
    public bool IsFlat => _sites.Count >= start.Rank
        && _sites.TrueForAll(site => Math.Abs(site.Fitness.Value - Centre!.Fitness.Value) <= tuning.Unnoticeable * Centre.Fitness.Value);

    public IEnumerable<Observation> Known => Centre is null ? _sites : _sites.Prepend(Centre);

    private SearchDistribution Frame => start with { Centre = Centre!.Position, Spreads = Rows.Scaled(Radius, start.Spreads) };

    /// <summary>A region for another basin, which keeps only what was learned of the variables.</summary>
    public ResidualRegion Reopened() => new(setup, tuning, start) { Prior = Prior, Radius = tuning.RadiusAfterScan };

    public void Learn(ResultBatch batch)
    {
        if (batch.Steps.Count > 0)
        {
            Judge(batch.Steps);
        }

        List<Observation> own = [.. Known, .. batch.Own.Where(IsUsable)];
        Centre = _merit is null ? own.MinBy(site => site.Fitness, Observation.BestFirst) : own.MinBy(MeritOf);
        if (Centre is null)
        {
            return;
        }

        var frame = Frame;
        _sites = [.. own.Concat(Archive.Usable(frame, batch.Shared.Where(IsUsable), reach: 1))
            .Where(site => site.Outcome.Residuals.Count == Centre.Outcome.Residuals.Count && !start.Layout.AreSame(site.Position, Centre.Position))
            .OrderBy(site => frame.SquaredDistance(site.Position))
            .Take(Math.Min(tuning.SitesPerDimension * start.Rank, Math.Max(tuning.ManySites, start.Rank * 5 / 4)) + tuning.SpareSites)];
        Refit(tuning.PriorUpdates);
        if (FullStep is not null && setup.Shape.Constraints > 0)
        {
            _merit = Merit.After(_merit, FullStep.Models, unit: 1, setup.Shape.Constraints);
            FullStep = StepWithin(1);
        }
    }

    /// <summary>The best step within a share of the radius, which stays a margin inside the constraints over outputs. Null if the model has overflowed.</summary>
    public Step? StepWithin(double share, double margin = 0)
    {
        var frame = Frame;
        var place = new double[start.Rank];
        var best = (Step?)null;
        for (var round = 0; round < tuning.GaussNewtonRounds + tuning.NewtonRounds; round++)
        {
            var objective = round < tuning.GaussNewtonRounds ? _model!.ExpandedAt(place, withCurvature: false) : _model!.ExpandedAt(best!.Place, withCurvature: true);
            if (QuadraticModels.Of(frame, objective, _model.Constraints, _overVariables) is not { } models)
            {
                break;
            }

            place = (share, margin) == (1, 0) ? models.FullStep : models.Minimize(share, margin).Step;
            var step = new Step(models.PositionAfter(place), Radius * VectorSums.Length(place), place, models);

            // A careful step is meant to give up a little, so for it the latest is the best.
            best = best is null || margin > 0 || GainOf(step) > GainOf(best) ? step : best;
        }

        return best;
    }

    /// <summary>By how much the model expects the merit to fall.</summary>
    public double GainOf(Step step)
    {
        var priceNow = _merit?.PriceOf(_model!.Constraints.Select(model => model.Value));
        var priceThen = _merit?.PriceOf(_model!.Constraints.Select(model => model.Value + model.RiseTo(step.Place)));
        return -_model!.RiseTo(step.Place) + (priceNow - priceThen ?? 0);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptional(Centre);
        writer.WriteList(_sites, site => site.Write(writer));
        writer.WriteOptional(_merit);
        writer.Write(Radius);
        writer.Write(FailedBatches);
        Prior.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        Centre = reader.ReadOptional(Observation.Read);
        _sites = reader.ReadList(Observation.Read);
        _merit = reader.ReadOptional(Merit.Read);
        Radius = reader.ReadDouble();
        FailedBatches = reader.ReadInt32();
        Prior = TaylorPrior.Read(reader);
        Refit(priorUpdates: 0);
    }

    /// <summary>An answer from the cache comes without its residuals.</summary>
    private static bool IsUsable(Observation result) => result is { Fitness.HasValue: true, Outcome.Residuals.Count: > 0 };

    private double MeritOf(Observation result) => _merit?.Of(result) ?? result.Fitness.Value;

    private void Refit(int priorUpdates)
    {
        _model = null;
        FullStep = null;
        if (_sites.Count < start.Rank)
        {
            return;
        }

        var frame = Frame;
        var gram = ResidualModel.GramOf(Centre!, _sites);
        double[][] places = [.. _sites.Select(site => frame.Whitened(site.Position))];
        var kernel = TaylorKernel.Of(places, Prior.Within(Radius));
        for (var update = 0; update < priorUpdates && kernel is not null; update++)
        {
            Prior = Prior.Times(kernel.FactorsFor(gram));
            kernel = TaylorKernel.Of(places, Prior.Within(Radius));
        }

        if (kernel is not null)
        {
            _model = new(kernel, gram, Centre!, _sites);
            _overVariables = [.. ConstraintDifferences.Expand(setup, frame)];
            FullStep = StepWithin(1);
        }
    }

    private void Judge(List<StepResult> steps)
    {
        var (trial, result) = steps.MinBy(step => MeritOf(step.Result))!;
        var ratio = (MeritOf(trial.From) - MeritOf(result)) / Math.Max(trial.Gain, double.Epsilon);
        var length = Math.Sqrt((start with { Centre = trial.From.Position }).SquaredDistance(result.Position));
        FailedBatches = ratio > tuning.SuccessRatio ? 0 : FailedBatches + 1;

        // A particle that was pushed off a repeat may have landed anywhere.
        var afterFailure = tuning.AfterFailed * Math.Min(length, Radius);
        var afterSuccess = length * (ratio > tuning.GoodRatio ? tuning.AfterGood : tuning.AfterSuccess);
        Radius = Math.Max(tuning.LeastShrinkage * Radius, FailedBatches > 0 ? afterFailure : afterSuccess);
    }

    /// <summary>Where a step ends, how long it is, the same in the region's own radii, and the quadratics on which it was found.</summary>
    public sealed record Step(double[] Position, double Length, double[] Place, QuadraticModels Models);
}
