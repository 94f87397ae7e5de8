using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Methods.Guided.Fronts;

/// <summary>Says how much a position is expected to add to a front.</summary>
internal sealed class FrontGain(SwarmSetup setup, Layout layout, ResultPool pool)
{
    private readonly GoalBox? _box = pool.Front.Count > 0 ? pool.Box : null;
    private List<double[]>? _front;

    private List<double[]> Front => _front ??= pool.Front.ConvertAll(member => member.Outcome.Goals.Select(_box!.Scaled).ToArray());

    /// <summary>The member that does best by some shares, or without a front the result that is nearest to being feasible.</summary>
    public Observation? Leader(double[] shares) => _box is null ? pool.Nearest : pool.Front.MinBy(member => _box.Chebyshev(member.Outcome.Goals, shares));

    /// <summary>
    /// The lower the better. Its value is the negated maximin gain: by how much, in its best goal, the position beats the member that
    /// it beats least. That is largest in the middle of a gap and beyond an end, and falls off smoothly behind the front.
    /// </summary>
    public Fitness Of(Surrogate[] models, double[] position, double[]? tip)
    {
        var first = new Predictor(setup, layout, models[0]).Predict(position);
        if (_box is null || !first.HasValue)
        {
            return first;
        }

        var goals = Goals(models, position, first.Value);
        var least = double.PositiveInfinity;
        if (tip is not null)
        {
            return first with { Value = VectorSums.Dot(goals, tip) };
        }

        foreach (var member in Front)
        {
            var lead = double.NegativeInfinity;
            for (var g = 0; g < goals.Length; g++)
            {
                lead = Math.Max(lead, member[g] - goals[g]);
            }

            least = Math.Min(least, lead);
        }

        return Fitness.Of(Goal.Maximize, least, first.Violation);
    }

    /// <summary>Counts a proposal as if it had turned out as expected, so that the next goes elsewhere.</summary>
    public void Expect(Surrogate[] models, double[] position)
    {
        if (_box is not null)
        {
            Front.Add(Goals(models, position, models[0].Predict(position).Value));
        }
    }

    private double[] Goals(Surrogate[] models, double[] position, double first)
    {
        var goals = new double[models.Length];
        for (var g = 0; g < goals.Length; g++)
        {
            goals[g] = _box!.Scaled(models[g].Transform.Invert(g == 0 ? first : models[g].Predict(position).Value), g);
        }

        return goals;
    }
}
