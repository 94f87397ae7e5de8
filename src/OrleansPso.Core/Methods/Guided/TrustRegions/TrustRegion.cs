using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>A trust region around the best point that a search has: its size, its shape, and the models within it.</summary>
/// <param name="setup">The run.</param>
/// <param name="tuning">The search's constants.</param>
/// <param name="start">The first region.</param>
/// <param name="startsAtBest">Whether its centre is known to be good, so that the first radius may be far too large.</param>
internal sealed class TrustRegion(SwarmSetup setup, TrustRegionTuning tuning, SearchDistribution start, bool startsAtBest)
{
    // The merit adds the constraints to the value as it is, so that can't be transformed.
    private readonly SurrogateLearner _learner = new(
        start.Layout, setup.Shape.Constraints > 0 ? tuning.Surrogate with { TransformsValues = false } : tuning.Surrogate, setup.Shape.Constraints);

    private Merit? _merit;
    private SearchDistribution? _ahead;
    private int _modelsMade;

    public SearchDistribution Frame { get; private set; } = start;

    /// <summary>The result of least merit. The frame goes there once the first models can be fitted.</summary>
    public Observation? Centre { get; private set; }

    /// <summary>How far the steps that are to be feasible stay inside the constraints, in radii.</summary>
    public double Margin { get; private set; } = tuning.MostMargin / tuning.MarginFactor;

    /// <summary>How many batches in a row have had no step that succeeded.</summary>
    public int FailedBatches { get; private set; }

    public Surrogate? Surrogate => _learner.Surrogate;

    /// <inheritdoc cref="SurrogateLearner.Known"/>
    public IEnumerable<Observation> Known => _learner.Known;

    public QuadraticModels? Models { get; private set; }

    /// <summary>The shape that the frame is expected to have a few batches from now.</summary>
    public SearchDistribution Ahead => Models is null ? Frame : _ahead ??= Region.Reshaped(tuning, Frame, Models, tuning.BatchesAhead);

    /// <summary>By how much the models expect the merit to fall with a step.</summary>
    public double GainOf(double[] step) =>
        Surrogate!.Transform.Fall(Centre!.Fitness.Value, -Models!.Objective.RiseTo(step))
        + _merit!.PriceOf(Models.Constraints.Select(model => model.Value))
        - _merit.PriceOf(Models.Constraints.Select(model => model.Value + model.RiseTo(step)));

    public double MeritOf(Observation result) => _merit?.Of(result) ?? result.Fitness.Value;

    /// <param name="batch">The new results.</param>
    /// <param name="awaitsSteps">Whether further steps are in flight.</param>
    /// <param name="particles">How many the search has.</param>
    public void Learn(ResultBatch batch, bool awaitsSteps, int particles)
    {
        var news = Math.Min(tuning.MostNews, batch.Own.Count / (tuning.NewsPerDimension * Frame.Rank));
        var factor = RadiusFactorAfter(batch, news, awaitsSteps);

        // An answer from the cache comes without its constraints.
        foreach (var result in batch.Own.Where(result => result.Fitness.HasValue && (result.Outcome.Constraints.Count > 0 || setup.Shape.Constraints == 0)))
        {
            if (Centre is null || IsBetter(result, Centre))
            {
                Centre = result;
            }
        }

        _learner.Add([.. batch.Own, .. Archive.Usable(Frame, batch.Shared, tuning.SharedReach)]);
        if (Centre is not null && _learner.HasEnough)
        {
            Frame = Region.Moved(tuning, Models is null ? Frame : Region.Reshaped(tuning, Frame, Models, news), Centre.Position, factor);
            Refit(particles);
        }
    }

    public void Write(BinaryWriter writer)
    {
        Frame.Write(writer);
        writer.WriteOptional(Centre);
        writer.WriteOptional(_merit);
        writer.Write(_modelsMade);
        writer.Write(Margin);
        writer.Write(FailedBatches);
        _learner.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        Frame = SearchDistribution.Read(reader, Frame.Layout);
        Centre = reader.ReadOptional(Observation.Read);
        _merit = reader.ReadOptional(Merit.Read);
        _modelsMade = reader.ReadInt32();
        Margin = reader.ReadDouble();
        FailedBatches = reader.ReadInt32();
        _learner.Read(reader);
        Models = Surrogate is null ? null : QuadraticModels.Of(setup, Surrogate, Centre!);
    }

    private bool IsBetter(Observation result, Observation other) => _merit is null ? result.Beats(other) : _merit.Of(result) < _merit.Of(other);

    private double RadiusFactorAfter(ResultBatch batch, double news, bool awaitsSteps)
    {
        if (Models is null)
        {
            return 1;
        }

        if (batch.Steps.Count > 0)
        {
            return Judge(batch.Steps, news);
        }

        return awaitsSteps ? 1 : tuning.WithoutStep;
    }

    private void Refit(int particles)
    {
        for (var fits = _modelsMade++ < tuning.EarlyModels ? tuning.EarlyFits : 1; fits > 0; fits--)
        {
            _learner.Refit(Frame, particles);
        }

        Models = Surrogate is null ? null : QuadraticModels.Of(setup, Surrogate, Centre!);
        _ahead = null;
        _merit = Models is null ? _merit : Merit.After(_merit, Models, Surrogate!.Transform.Unit, setup.Shape.Constraints);
    }

    /// <summary>Returns the factor for the radius.</summary>
    private double Judge(List<StepResult> steps, double news)
    {
        foreach (var (_, careful) in steps.Where(step => step.Trial.HasMargin))
        {
            var wanted = careful.Fitness.IsFeasible ? Margin / tuning.MarginFactor : Margin * tuning.MarginFactor;
            Margin = Math.Clamp(wanted, tuning.LeastMargin, tuning.MostMargin);
        }

        var (trial, result) = steps.MinBy(step => MeritOf(step.Result))!;
        var ratio = (MeritOf(trial.From) - MeritOf(result)) / Math.Max(trial.Gain, double.Epsilon);
        FailedBatches = ratio > tuning.SuccessRatio ? 0 : FailedBatches + 1;
        var length = Math.Sqrt((Frame with { Centre = trial.From.Position }).SquaredDistance(result.Position));
        return RadiusRule.Factor(tuning, ratio, length, news, startsAtBest ? FailedBatches : 0);
    }
}
