using System.Text.Json.Nodes;
using OrleansPso.Core.Results;
using OrleansPso.Core.Results.Pareto;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Analysis;

/// <summary>One of the best few results that really differ.</summary>
/// <param name="Goals">Its value, or each of several goals, by name.</param>
/// <param name="Variables">Each scalar that is active, or the first of very many.</param>
internal sealed record Design(IReadOnlyDictionary<string, double> Goals, IReadOnlyDictionary<string, JsonNode> Variables)
{
    private const int Most = 5;
    private const int MostScalars = 1000;

    // Two designs differ if some variable does by this share of its range, or a choice does.
    private const double Apart = 0.2;

    /// <summary>The best, and then each time the best feasible result that differs from all before it. Of a front, they are its members.</summary>
    public static List<Design> BestOf(Evidence evidence, Vocabulary names)
    {
        var (setup, front) = (evidence.Setup, new DominanceTree<double[]>(goals => goals));
        var feasible = evidence.Sample.FindAll(each => each.Result.Fitness.IsFeasible);
        if (setup.Shape.HasSeveralGoals)
        {
            feasible.ForEach(each => front.Add([.. each.Result.Outcome.Goals]));
            feasible.RemoveAll(each => front.IsDominated([.. each.Result.Outcome.Goals]));
        }

        var box = front.Count > 0 ? GoalBox.Of(front) : null;
        List<(double[] Point, Observation Result)> chosen = [evidence.AsResult];
        foreach (var each in feasible.OrderBy(each => box?.Chebyshev(each.Result.Outcome.Goals) ?? each.Result.Fitness.Value).TakeWhile(_ => chosen.Count < Most))
        {
            chosen.AddRange(chosen.TrueForAll(other => Differ(setup, each.Result.Position, other.Result.Position)) ? [each] : []);
        }

        return chosen.ConvertAll(each => new Design(
            names.Goals.Zip(setup.Shape.WithSigns(each.Result.Outcome.Goals)).ToDictionary(),
            (setup.Space.Conditions?.Masked(each.Point) ?? each.Point).Index().Where(scalar => !double.IsNaN(scalar.Item)).Take(MostScalars)
                .ToDictionary(scalar => names.Columns[scalar.Index], scalar => names.ValueOf(scalar.Index, scalar.Item))));
    }

    private static bool Differ(SwarmSetup setup, double[] one, double[] other) => Enumerable.Range(0, one.Length).Any(d =>
        one[d] != other[d] && (Math.Abs(one[d] - other[d]) >= Apart * setup.Metric.Widths[d] || setup.Space.VariableAt(d).Kind is VariableKind.Choice or VariableKind.Boolean));
}
