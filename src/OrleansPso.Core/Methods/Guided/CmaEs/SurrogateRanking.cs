using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.CmaEs;

/// <summary>Ranks real results together with predicted ones that only the surrogate has seen, for the distribution to learn from.</summary>
internal sealed class SurrogateRanking(SwarmSetup setup, CmaEsTuning tuning, Layout layout, Surrogate surrogate)
{
    private readonly Predictor _predictor = new(setup, layout, surrogate);

    /// <summary>Fills sorted results up with draws that have the labels of <paramref name="best"/>. Returns all positions, the best first.</summary>
    public List<double[]> Rank(SearchDistribution distribution, double[] best, IReadOnlyList<Observation> results, int population, ref RandomStream random)
    {
        // The surrogate gives real results their places among the predicted, but they fill those in their true order.
        var places = results.Select(result => result.Fitness.HasValue ? surrogate.Predict(result.Position) : result.Fitness).Order(Observation.BestFirst);
        var entries = results.Zip(places, (result, place) => new Entry(result.Position, place, 0)).ToList();
        var centre = distribution.CentreWithLabelsOf(best);
        var offset = new double[distribution.Rank];
        while (entries.Count < population)
        {
            // The distribution learns from the draw and not from its repair, or it would go flat against a bound.
            var drawn = distribution.Draw(centre, 1, ref random);
            var repaired = drawn.AsSpan().ToArray();
            layout.Clamp(repaired);
            var fitness = _predictor.Predict(repaired);
            distribution.Offset(drawn, repaired, offset);
            entries.Add(new Entry(drawn, fitness, offset.Sum(Math.Abs)));
        }

        var values = entries.Select(entry => entry.Fitness.Value).Where(double.IsFinite).DefaultIfEmpty().Order().ToArray();
        var penalty = tuning.RepairPenalty * (values[values.Length * 3 / 4] - values[values.Length / 4]);
        return
        [
            .. entries
                .OrderBy(entry => entry.Fitness with { Value = entry.Fitness.Value + (penalty * entry.Repair) }, Observation.BestFirst)
                .Select(entry => entry.Position),
        ];
    }

    private readonly record struct Entry(double[] Position, Fitness Fitness, double Repair);
}
