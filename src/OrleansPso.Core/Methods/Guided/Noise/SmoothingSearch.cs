using OrleansPso.Core.Answers.Noise;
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

namespace OrleansPso.Core.Methods.Guided.Noise;

/// <summary>
/// CMA-ES for a noisy objective. No single result is believed: the distribution learns only from a surrogate that averages over all
/// results within its reach, and stays above the <see cref="NoiseFloor"/>. Once the surrogate is full, its sites are drawn again.
/// </summary>
internal sealed class SmoothingSearch(SwarmSetup setup, Layout layout, int number, SearchPlan plan) : Search(plan)
{
    private const int Population = 28;
    private const double MostSurplus = 4;

    // In standard deviations of the noise.
    private const double LeastSignal = 0.8;

    // At the floor, so many results make it ask for one more draw of each site.
    private const int ResultsPerReplicate = Archive.MostSites * 3 / 2;

    // Another search is worth opening only while this share of the budget is not yet spent.
    private const double LatestRestart = 0.6;

    // How far within the constraints it aims, and its leaders lie, in standard errors of the confirmation to come.
    private static readonly double[] Margins = [4, 5.5, 3, 8];

    private readonly Mutations _mutations = new(setup.Space);
    private readonly SurrogateLearner _learner = new(layout, SurrogateStyle.Smoothing, setup.Shape.Constraints, GuidedParts.FailureModel);
    private CmaUpdate _update = new(SearchDistribution.Uncorrelated(layout, plan.Origin, plan.Spreads));
    private List<Observation> _batch = [];
    private double[] _best = plan.Origin;
    private long _batches;
    private long _resultsAtFloor;

    private SearchDistribution Distribution => _update.Distribution;

    /// <summary>How many draws a site should be the mean of.</summary>
    private double Replicates => Math.Max(1, (double)_resultsAtFloor / ResultsPerReplicate);

    protected override void Hear(SharedResult result) => _batch.Add(result.Observation);

    protected override void Advise(Briefing briefing, Observation? best, Advice advice)
    {
        // A full surrogate is slow to fit, and changes little with each result.
        if (_batch.Count >= Math.Max(Plan.Results * Replicates, briefing.Particles))
        {
            Learn(advice);
            var patience = Math.Max(Archive.MostSites * Plan.Results / layout.LeanBatch, (setup.Stop.Evaluations ?? 0) / 8);
            advice.IsFinished = _resultsAtFloor > 2 * patience && briefing.Parameters.Progress < LatestRestart;
        }

        var proposals = new Proposals(setup, new(Distribution, _learner.Surrogate, _best), _mutations);
        foreach (var mover in advice.IsFinished ? [] : briefing.Movers)
        {
            var random = setup.RandomFor(mover.Particle, mover.Iteration, Purpose.Velocity);
            var again = _learner.Surrogate?.Kernel.Sites is { } sites && random.NextDouble() * Replicates > 1 ? sites[random.NextInt(sites.Count)] : null;
            advice.Bests.Add(new(_best, Proposal: again ?? proposals.Draw(ref random)));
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
        _update = CmaUpdate.Read(reader, layout);
        _learner.Read(reader);
        (_batch, _best, _batches, _resultsAtFloor) = (reader.ReadList(Observation.Read), reader.ReadDoubles(), reader.ReadInt64(), reader.ReadInt64());
    }

    private void Learn(Advice advice)
    {
        var (batch, random) = (_batch, setup.RandomFor(number, _batches++, Purpose.Adaptation));
        (_batch, advice.HasLearned) = ([], true);
        _learner.Add(batch);
        _learner.Refit(Distribution, batch.Count);
        if (_learner.Surrogate is not { } fitted)
        {
            Grope(batch);
            return;
        }

        Surrogate WithMargin(double errors) => fitted with { Margin = errors / Math.Sqrt(ConfirmationBudget.WinnersDraws(setup)) };

        var ranking = new SurrogateRanking(setup, layout, WithMargin(Margins[0]));

        // One generation for each lean batch: more would run ahead of what the noise lets the surrogate know.
        var surplus = Math.Clamp(Math.Sqrt((double)batch.Count / layout.LeanBatch), 1, MostSurplus);
        for (var left = (int)(surplus + random.NextDouble()); left > 0; left--)
        {
            _update.Learn(ranking.Rank(Distribution, _best, [], Math.Max(Population, 3 * Distribution.Rank), ref random));
        }

        foreach (var margin in Margins.Take(setup.Shape.Constraints > 0 ? Margins.Length : 1))
        {
            var surrogate = WithMargin(margin);
            var position = new ModelSearch(setup, new(Distribution, surrogate, _best), _mutations).Minimum(ref random) ?? _best;
            var expected = surrogate.Predict(position);
            advice.Leaders.Add(new(position, Outcome.Of(expected with { Value = fitted.Transform.Invert(expected.Value) }, fitted.Outputs(position).AsSpan(1))));
        }

        _best = advice.Leaders[0].Position;
        if (NoiseFloor.Stretches(Distribution, fitted, _best, LeastSignal / Math.Sqrt(Replicates)) is { } stretches)
        {
            _update.Stretch(stretches);
            _resultsAtFloor += batch.Count;
        }
    }

    /// <summary>Too few results have a value to fit anything. It goes to the best of those, or else looks wider.</summary>
    private void Grope(List<Observation> batch)
    {
        if (batch.Where(result => !result.Fitness.IsFailed).MinBy(result => result.Fitness, Observation.BestFirst) is { } best)
        {
            _update.MoveTo(_best = best.Position);
        }
        else
        {
            _update.Stretch([.. Enumerable.Repeat(1.5, Distribution.Rank)]);
        }
    }
}
