using System.Text.Json.Nodes;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Analysis;

/// <summary>How much each variable does to one goal, over the whole box that the results span.</summary>
/// <param name="Importance">Each variable's total Sobol index, scaled so that they sum to 1. The largest comes first.</param>
/// <param name="Effects">For each variable, the goal along it, averaged over all the others.</param>
/// <param name="Model">What both rest on.</param>
internal sealed record Influence(IReadOnlyDictionary<string, double> Importance, IReadOnlyDictionary<string, Influence.Effect> Effects, Influence.Quality Model)
{
    private const int DrawsInAll = 24_000;
    private const int FewestDraws = 400;
    private const int DrawsForEffects = 60;
    private const int EffectPoints = 21;

    public static Influence Of(SampledBox box, double[] minimized, Goal goal, Vocabulary names)
    {
        var fitted = CheckedModel.Of(box, minimized);
        var grids = Array.ConvertAll(box.Columns, d => GridOf(box, d));
        var (squares, sums) = (new double[box.Columns.Length], Array.ConvertAll(grids, grid => new double[grid.Length]));
        var random = new RandomStream(seed: 0, RandomStream.Swarm, iteration: 0, Purpose.Placement);
        for (var draw = 0; draw < Math.Max(FewestDraws, DrawsInAll / (box.Columns.Length + 4)); draw++)
        {
            var (position, other) = (box.Draw(ref random), box.Draw(ref random));
            var predict = fitted.Model.Around(box.FeaturesNear(position));
            var here = predict(box.FeaturesNear(position));
            foreach (var (k, d) in box.Columns.Index())
            {
                // Jansen's estimator: the mean squared change when one variable alone is drawn again.
                squares[k] += Math.Pow(With(d, other[d]) - here, 2);
                for (var i = 0; draw < DrawsForEffects && i < grids[k].Length; i++)
                {
                    sums[k][i] += With(d, grids[k][i]) / DrawsForEffects;
                }
            }

            double With(int d, double coordinate) => predict(box.FeaturesNear([.. position[..d], coordinate, .. position[(d + 1)..]]));
        }

        var (total, ranked) = (squares.Sum(), box.Columns.Index().OrderByDescending(column => squares[column.Index]).ToList());
        return new(
            ranked.ToDictionary(column => names.Columns[column.Item], column => double.IsNormal(total) ? squares[column.Index] / total : 0),
            ranked.ToDictionary(column => names.Columns[column.Item], column => EffectOf(column.Index, column.Item)),
            new(fitted.RSquared, fitted.HeldOut, box.Sites.Count, fitted.LogFloor is not null));

        Effect EffectOf(int k, int d) => new(
            Array.ConvertAll(grids[k], coordinate => names.ValueOf(d, box.Space.VariableAt(d).Scale.Decode(coordinate))),
            Array.ConvertAll(sums[k], mean => new Fitness(Math.Clamp(fitted.ToValue(mean), double.MinValue, double.MaxValue), 0).ValueFor(goal)),
            box.IsLabel[k] ? "choice" : box.Space.VariableAt(d).Scale.IsLogarithmic ? "log" : "linear");
    }

    /// <summary>Even steps through the box, or the labels that the results have.</summary>
    private static double[] GridOf(SampledBox box, int d) => box.Space.VariableAt(d).IsOrdered
        ? [.. Enumerable.Range(0, EffectPoints).Select(i => box.Space.VariableAt(d).Scale.Snap(double.Lerp(box.Lower[d], box.Upper[d], i / (EffectPoints - 1.0)))).Distinct()]
        : [.. box.Even.Select(each => each.Result.Position[d]).Distinct().Take(EffectPoints).Order()];

    /// <param name="X">The variable's values.</param>
    /// <param name="Y">The goal's mean at each.</param>
    /// <param name="Scale"><c>linear</c>, <c>log</c> or <c>choice</c>.</param>
    public sealed record Effect(JsonNode[] X, double[] Y, string Scale);

    /// <param name="RSquared">The share of the held-out results' variance that it predicts.</param>
    /// <param name="HeldOut">How many those are.</param>
    /// <param name="Results">How many it is made of.</param>
    /// <param name="Logarithmic">Whether it models the logarithm of the distance from the best.</param>
    public sealed record Quality(double RSquared, int HeldOut, int Results, bool Logarithmic);
}
