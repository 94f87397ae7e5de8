using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>CMA-ES with a surrogate, from a wide distribution down to an optimum. After each batch of results it refits the one and updates the other.</summary>
internal sealed class SurrogateCmaEs
{
    private readonly SwarmSetup _setup;
    private readonly CmaEsTuning _tuning;
    private readonly CmaUpdate _update;
    private readonly SurrogateLearner _learner;
    private readonly Convergence _convergence;
    private SurrogateQuality _quality = SurrogateQuality.Initial;
    private Observation? _best;

    public SurrogateCmaEs(SwarmSetup setup, CmaEsTuning tuning, SearchDistribution start)
        : this(setup, tuning, new CmaUpdate(start))
    {
    }

    private SurrogateCmaEs(SwarmSetup setup, CmaEsTuning tuning, CmaUpdate update)
    {
        _setup = setup;
        _tuning = tuning;
        _update = update;
        _learner = new SurrogateLearner(Distribution.Layout, tuning.Surrogate, setup.Shape.Constraints);
        _convergence = new Convergence(tuning, Distribution.Rank);
    }

    /// <summary>How many batches it has learned from.</summary>
    public long Batches { get; private set; }

    public SearchModel Model => new(Distribution, Surrogate, _best?.Position);

    private SearchDistribution Distribution => _update.Distribution;

    private double Trust => _quality.Trust;

    private Surrogate? Surrogate => _learner.Surrogate;

    public static SurrogateCmaEs Read(BinaryReader reader, SwarmSetup setup, CmaEsTuning tuning, Layout layout)
    {
        var search = new SurrogateCmaEs(setup, tuning, CmaUpdate.Read(reader, layout))
        {
            _quality = new SurrogateQuality(reader.ReadDouble()),
            Batches = reader.ReadInt64(),
            _best = reader.ReadOptional(Observation.Read),
        };
        search._learner.Read(reader);
        search._convergence.Read(reader);
        return search;
    }

    public void Write(BinaryWriter writer)
    {
        _update.Write(writer);
        writer.Write(_quality.Correlation);
        writer.Write(Batches);
        writer.WriteOptional(_best);
        _learner.Write(writer);
        _convergence.Write(writer);
    }

    /// <summary>Fits a first surrogate to results that it did not ask for.</summary>
    public void BeginWith(IEnumerable<Observation> known) => Refit(Usable(known), Distribution.Layout.LeanBatch);

    /// <summary>Right after <see cref="Learn"/>: whether it has no more to gain, or can't catch up with the <paramref name="record"/>.</summary>
    public bool HasConverged(Fitness record) => _convergence.IsReached(Distribution, _best?.Fitness ?? Fitness.Failed, record);

    /// <param name="batch">Its own results, which rank its draws and so move the distribution.</param>
    /// <param name="shared">Other searches' results, which only inform the surrogate.</param>
    /// <param name="batchSize">How many of its own it had waited for.</param>
    /// <param name="particles">How many particles make those.</param>
    /// <param name="random">For the predicted results.</param>
    public void Learn(IReadOnlyList<Observation> batch, IEnumerable<Observation> shared, int batchSize, int particles, ref RandomStream random)
    {
        Batches++;
        var evaluated = batch.Where(result => result.Outcome.Kind == OutcomeKind.Evaluated).ToArray();
        _quality = Surrogate is null ? _quality : _quality.After(Surrogate, evaluated);
        var ranked = Rank(batch, batchSize);
        Refit([.. evaluated, .. Usable(shared)], batchSize);
        if (_best is null)
        {
            return;
        }

        if (Surrogate is not null && Trust > 0)
        {
            LearnFromSurrogate(ranked, batchSize, particles, ref random);
        }
        else
        {
            _update.Learn(ranked.ConvertAll(result => result.Position));
        }
    }

    /// <summary>Sorts a batch, the best first, and takes note of its best and its median.</summary>
    private List<Observation> Rank(IReadOnlyList<Observation> batch, int batchSize)
    {
        var top = batch.MinBy(result => result.Fitness, Observation.BestFirst)!;
        var improved = top.Beats(_best);
        _best = improved ? top : _best;
        if (improved && Distribution.SquaredDistance(top.Position) > _tuning.FarOut * Distribution.Rank)
        {
            _update.MoveTo(top.Position);
        }

        // Of two failures, the one nearer to the best point is the better guess.
        var ranked = batch
            .OrderBy(result => result.Fitness, Observation.BestFirst)
            .ThenBy(result => result.Fitness.IsFailed ? _setup.Metric.Distance(result.Position, (_best ?? top).Position) : 0)
            .ToList();
        _convergence.Note(ranked[ranked.Count / 2].Fitness, improved, batchSize);
        return ranked;
    }

    private List<Observation> Usable(IEnumerable<Observation> shared) => Archive.Usable(Distribution, shared, _tuning.SharedReach * Math.Sqrt(Distribution.Rank));

    private void Refit(List<Observation> fresh, int batchSize)
    {
        if (fresh.Count > 0)
        {
            _learner.Add(fresh);
            _learner.Refit(Distribution, batchSize);
        }
    }

    /// <summary>The more the surrogate is trusted, the more the distribution learns from it without any evaluation.</summary>
    private void LearnFromSurrogate(List<Observation> results, int batchSize, int particles, ref RandomStream random)
    {
        var ranking = new SurrogateRanking(_setup, _tuning, Distribution.Layout, Surrogate!);
        var best = _best!.Position;
        var predicted = (int)(Trust * Math.Max(_tuning.FewestPredicted, _tuning.PredictedPerDimension * Distribution.Rank));
        results.RemoveAll(result => !Distribution.Layout.HaveSameLabels(result.Position, best));
        _update.Learn(ranking.Rank(Distribution, best, results, batchSize + predicted, ref random));

        // A neighborhood that is large to fill slots brings more news with each batch, and should get further by it.
        var batchScale = Math.Max(1, (double)particles / Distribution.Layout.LeanBatch);
        var generations = (int)((Trust * Trust * _tuning.ExtraGenerations * Math.Min(batchScale, _tuning.MostBatchScale)) + random.NextDouble());
        for (var i = 0; i < generations; i++)
        {
            _update.Learn(ranking.Rank(Distribution, best, [], (int)(batchSize / batchScale) + predicted, ref random));
        }
    }
}
