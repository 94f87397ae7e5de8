using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.TrustRegions;

/// <summary>A trust region around the best point that a search has: its size, its shape, and the models within it.</summary>
/// <param name="setup">The run.</param>
/// <param name="parts">Those in use.</param>
/// <param name="start">The first region.</param>
/// <param name="startsAtBest">Whether its centre is known to be good, so that the first radius may be far too large.</param>
internal sealed class TrustRegion(SwarmSetup setup, GuidedParts parts, SearchDistribution start, bool startsAtBest)
{
    // A usual batch has this many results for each dimension. A larger one counts for at most so many of those.
    private const double UsualBatch = 0.6;
    private const double MostNews = 2;
    private const double BatchesAhead = 2;

    // In radii.
    private const double SharedReach = 2;

    // The first models are fitted several times, so that the kernel's weights catch up with an objective that is simple.
    private const int EarlyModels = 4;
    private const int EarlyFits = 6;

    private const double MarginFactor = 10;
    private const double LeastMargin = 1e-12;
    private const double MostMargin = 0.1;

    // The merit adds the constraints to the value as it is, so that can't be transformed.
    private readonly SurrogateLearner _learner = new(
        start.Layout, SurrogateStyle.Central, setup.Shape.Constraints, setup.Shape.Constraints > 0 ? parts & ~GuidedParts.BoxCoxTransform : parts);

    private Merit? _merit;
    private SearchDistribution? _ahead;
    private int _modelsMade;

    public SearchDistribution Frame { get; private set; } = start;

    /// <summary>The result of least merit. The frame goes there once the first models can be fitted.</summary>
    public Observation? Centre { get; private set; }

    /// <summary>How far the steps that are to be feasible stay inside the constraints, in radii.</summary>
    public double Margin { get; private set; } = MostMargin / MarginFactor;

    /// <summary>How many batches in a row have had no step that paid.</summary>
    public int FailedBatches { get; private set; }

    public Surrogate? Surrogate => _learner.Surrogate;

    /// <inheritdoc cref="SurrogateLearner.Known"/>
    public IEnumerable<Observation> Known => _learner.Known;

    public QuadraticModels? Models { get; private set; }

    /// <summary>The shape that the frame is expected to have a few batches from now.</summary>
    public SearchDistribution Ahead => Models is null ? Frame : _ahead ??= Region.Reshaped(Frame, Models, BatchesAhead);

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
        var news = Math.Min(MostNews, batch.Own.Count / (UsualBatch * Frame.Rank));
        var factor = Models is null ? 1 : batch.Steps.Count > 0 ? Judge(batch.Steps, news) : awaitsSteps ? 1 : RadiusRule.WithoutStep;

        // An answer from the cache comes without its constraints.
        foreach (var result in batch.Own.Where(result => result.Fitness.HasValue && (result.Outcome.Constraints.Count > 0 || setup.Shape.Constraints == 0)))
        {
            Centre = Centre is null || (_merit is null ? result.Beats(Centre) : _merit.Of(result) < _merit.Of(Centre)) ? result : Centre;
        }

        _learner.Add([.. batch.Own, .. Archive.Usable(Frame, batch.Shared, SharedReach)]);
        if (Centre is not null && _learner.HasEnough)
        {
            Frame = Region.Moved(Models is null ? Frame : Region.Reshaped(Frame, Models, news), Centre.Position, factor);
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
        (Frame, Centre, _merit) = (SearchDistribution.Read(reader, Frame.Layout), reader.ReadOptional(Observation.Read), reader.ReadOptional(Merit.Read));
        (_modelsMade, Margin, FailedBatches) = (reader.ReadInt32(), reader.ReadDouble(), reader.ReadInt32());
        _learner.Read(reader);
        Models = Surrogate is null ? null : QuadraticModels.Of(setup, Surrogate, Centre!);
    }

    private void Refit(int particles)
    {
        for (var fits = _modelsMade++ < EarlyModels ? EarlyFits : 1; fits > 0; fits--)
        {
            _learner.Refit(Frame, particles);
        }

        Models = Surrogate is null ? null : QuadraticModels.Of(setup, Surrogate, Centre!);
        _ahead = null;
        _merit = Models is null ? _merit : Merit.After(_merit, Models, Surrogate!.Transform.Unit, setup.Shape.Constraints);
    }

    /// <summary>Returns the factor for the radius.</summary>
    private double Judge(List<(StepTrial Trial, Observation Result)> steps, double news)
    {
        foreach (var (_, careful) in steps.Where(step => step.Trial.HasMargin))
        {
            Margin = Math.Clamp(careful.Fitness.IsFeasible ? Margin / MarginFactor : Margin * MarginFactor, LeastMargin, MostMargin);
        }

        var (trial, result) = steps.MinBy(step => MeritOf(step.Result));
        var ratio = (MeritOf(trial.From) - MeritOf(result)) / Math.Max(trial.Gain, double.Epsilon);
        FailedBatches = ratio > RadiusRule.PayingRatio ? 0 : FailedBatches + 1;
        return RadiusRule.Factor(ratio, Math.Sqrt((Frame with { Centre = trial.From.Position }).SquaredDistance(result.Position)), news, startsAtBest ? FailedBatches : 0);
    }
}
