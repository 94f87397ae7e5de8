using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;

namespace OrleansPso.Core.Methods.Guided.Smoothing;

/// <summary>
/// CMA-ES for a noisy objective. No single result is believed: the distribution learns only from a surrogate that averages over all
/// results within its reach, and stays above the <see cref="NoiseFloor"/>. Once the surrogate is full, its sites are drawn again.
/// </summary>
internal sealed class SmoothingSearch(SearchStart start, SmoothingTuning tuning) : Search(start)
{
    private readonly Mutations _mutations = new(start.Setup.Space);
    private readonly SurrogateLearner _learner = new(start.Layout, tuning.Surrogate, start.Setup.Shape.Constraints);
    private CmaUpdate _update = new(SearchDistribution.Uncorrelated(start.Layout, start.Plan.Origin, start.Plan.Spreads));
    private List<Observation> _batch = [];
    private double[] _best = start.Plan.Origin;
    private long _batches;
    private long _resultsAtFloor;

    private SearchDistribution Distribution => _update.Distribution;

    /// <summary>How many draws a site should be the mean of.</summary>
    private double Replicates => Math.Max(1, (double)_resultsAtFloor / tuning.ResultsPerReplicate);

    public static SearchKind KindWith(SmoothingTuning tuning) => new("smoothing", Version: 1, start => new SmoothingSearch(start, tuning));

    protected override void Hear(SharedResult result) => _batch.Add(result.Observation);

    protected override Verdict Learn(Briefing briefing, Observation? best, Advice advice)
    {
        // A full surrogate is slow to fit, and changes little with each result.
        if (_batch.Count < Math.Max(Plan.Results * Replicates, briefing.Particles))
        {
            return Verdict.GoesOn;
        }

        advice.HasLearned = true;
        LearnFromBatch(advice.Leaders);
        _batch = [];

        // Enough to fill the surrogate twice, or a quarter of the budget.
        var patience = 2 * Math.Max(Archive.MostSites * Plan.Results / Layout.LeanBatch, (Setup.Stop.Evaluations ?? 0) / 8);
        var hasTimeToRestart = briefing.Parameters.Progress < tuning.LatestRestart;
        return _resultsAtFloor > patience && hasTimeToRestart ? Verdict.Converged : Verdict.GoesOn;
    }

    protected override void Propose(Briefing briefing, Advice advice)
    {
        var proposals = new Proposals(Setup, tuning.CmaEs, new(Distribution, _learner.Surrogate, _best), _mutations);
        foreach (var mover in briefing.Movers)
        {
            var random = RandomFor(mover);
            var position = SiteToDrawAgain(ref random) ?? proposals.Draw(ref random);
            advice.Bests.Add(new(_best, Proposal: position));
        }
    }

    protected override void Write(BinaryWriter writer)
    {
        _update.Write(writer);
        _learner.Write(writer);
        writer.WriteList(_batch, result => result.Write(writer));
        writer.WriteDoubles(_best);
        writer.Write(_batches);
        writer.Write(_resultsAtFloor);
    }

    protected override void Read(BinaryReader reader)
    {
        _update = CmaUpdate.Read(reader, Layout);
        _learner.Read(reader);
        _batch = reader.ReadList(Observation.Read);
        _best = reader.ReadDoubles();
        _batches = reader.ReadInt64();
        _resultsAtFloor = reader.ReadInt64();
    }

    /// <summary>Null for one move in every <see cref="Replicates"/>, which makes a new site.</summary>
    private double[]? SiteToDrawAgain(ref RandomStream random) =>
        _learner.Surrogate?.Kernel.Sites is { } sites && random.NextDouble() * Replicates > 1 ? sites[random.NextInt(sites.Count)] : null;

    private void LearnFromBatch(List<Observation> leaders)
    {
        var random = Setup.RandomFor(Number, _batches++, Purpose.Adaptation);
        _learner.Add(_batch);
        _learner.Refit(Distribution, _batch.Count);
        if (_learner.Surrogate is not { } fitted)
        {
            MoveWithoutSurrogate();
            return;
        }

        Evolve(WithMargin(fitted, tuning.Margins[0]), ref random);
        foreach (var margin in tuning.Margins.Take(Setup.Shape.Constraints > 0 ? tuning.Margins.Count : 1))
        {
            leaders.Add(LeaderOn(WithMargin(fitted, margin), ref random));
        }

        _best = leaders[0].Position;
        if (NoiseFloor.Stretches(tuning, Distribution, fitted, _best, tuning.LeastSignal / Math.Sqrt(Replicates)) is { } stretches)
        {
            _update.Stretch(stretches);
            _resultsAtFloor += _batch.Count;
        }
    }

    private Surrogate WithMargin(Surrogate fitted, double standardErrors) =>
        fitted with { Margin = standardErrors / Math.Sqrt(ConfirmationBudget.ForBest.DrawsOfFinalist(Setup)) };

    /// <summary>One generation for a lean batch, and a few for a larger one: more would run ahead of what the noise lets the surrogate know.</summary>
    private void Evolve(Surrogate surrogate, ref RandomStream random)
    {
        var ranking = new SurrogateRanking(Setup, tuning.CmaEs, Layout, surrogate);
        var generations = Math.Clamp(Math.Sqrt((double)_batch.Count / Layout.LeanBatch), 1, tuning.MostGenerations);
        var population = Math.Max(tuning.Population, 3 * Distribution.Rank);
        for (var left = (int)(generations + random.NextDouble()); left > 0; left--)
        {
            _update.Learn(ranking.Rank(Distribution, _best, [], population, ref random));
        }
    }

    /// <summary>Where a surrogate expects the best, and what it expects there.</summary>
    private Observation LeaderOn(Surrogate surrogate, ref RandomStream random)
    {
        var position = new ModelSearch(Setup, tuning.CmaEs, new(Distribution, surrogate, _best), _mutations).Minimum(ref random) ?? _best;
        var expected = surrogate.Predict(position);
        var fitness = expected with { Value = surrogate.Transform.Invert(expected.Value) };
        return new(position, Outcome.Of(fitness, surrogate.Outputs(position).AsSpan(1)));
    }

    /// <summary>Too few results have a value to fit anything. It goes to the best of those, or else looks wider.</summary>
    private void MoveWithoutSurrogate()
    {
        if (_batch.Where(result => !result.Fitness.IsFailed).MinBy(result => result.Fitness, Observation.BestFirst) is { } best)
        {
            _best = best.Position;
            _update.MoveTo(_best);
        }
        else
        {
            _update.Stretch([.. Enumerable.Repeat(tuning.Widening, Distribution.Rank)]);
        }
    }
}
