using System.Text.Json.Nodes;
using OrleansPso.Core.Constraints;
using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Analysis;

/// <summary>How far each ordered variable may move alone before the value is noticeably worse or a constraint is broken, by a model of the results near the best.</summary>
/// <param name="Worsening">What counts as noticeable.</param>
/// <param name="Variables">The range of each.</param>
internal sealed record Leeway(double Worsening, IReadOnlyDictionary<string, Leeway.Range> Variables)
{
    private const double NoticeableShare = 0.01;

    // A best value that is this small beside the others stands for 0, of which no share is noticeable.
    private const double AsGoodAsZero = 1e-4;

    // A value with a large offset counts as no larger than this many times its distance from the others.
    private const double MostGaps = 10;

    private const int MostSites = 120;
    private const int MostConstraints = 8;
    private const double LeastRSquared = 0.7;
    private const int ScanSteps = 60;

    /// <summary>Null if no model of the results near the best can be trusted.</summary>
    public static Leeway? Of(Evidence evidence, SampledBox whole, Vocabulary names)
    {
        var best = evidence.Best.Fitness.Value;

        // The first sites lie furthest apart, and so show what a value is like anywhere.
        var gap = Math.Abs(whole.Even.Take(whole.FewestSites).Select(each => each.Result.Fitness.Value).Order().ElementAt(whole.FewestSites / 2) - best);
        var noise = Math.Sqrt(Moments.Of(evidence.AtBest.Select(outcome => outcome.Fitness.Value)).Squares / Math.Max(1, evidence.AtBest.Count - 1));
        var worsening = Math.Max(NoticeableShare * (Math.Abs(best) < AsGoodAsZero * gap ? gap : Math.Min(Math.Abs(best), MostGaps * gap)), noise);

        // The smallest neighborhood of values that holds enough to model, and reaches well past the worsening.
        for (var (reach, count) = (8 * worsening, 0); count < evidence.Sample.Count && double.IsNormal(reach); reach *= 4)
        {
            var near = evidence.Sample.FindAll(each => Math.Abs(each.Result.Fitness.Value - best) <= reach);
            if (near.Count > count && new SampledBox(whole.Space, [.. near, (evidence.Best.Point, new(evidence.BestPosition, Outcome.Of(evidence.Best.Fitness, evidence.AtBest.FirstOrDefault().Constraints)))], MostSites) is var box
                && box.Sites.Count >= Math.Min(whole.Sites.Count, Math.Min(MostSites, 2 * whole.FewestSites))
                && CheckedModel.Of(box, [.. box.Even.Select(each => each.Result.Fitness.Value)]) is var model && (model.RSquared >= LeastRSquared || (noise > 0 && model.RSquared >= LeastRSquared / 2)))
            {
                return new(worsening, new Scan(evidence, box, model, worsening, names).Ranges());
            }

            count = near.Count;
        }

        return null;
    }

    /// <summary>Each end says what ends it: <c>value</c>, <c>bound</c>, <c>results</c> where those reach no further, or <c>constraint NAME</c>.</summary>
    public sealed record Range(JsonNode Low, JsonNode High, string LowLimit, string HighLimit);

    private sealed class Scan(Evidence evidence, SampledBox box, CheckedModel model, double worsening, Vocabulary names)
    {
        private readonly double[] _best = box.FeaturesNear(evidence.BestPosition);

        // The constraints over outputs that the results near the best break most often.
        private readonly List<(int Number, GaussianProcess Model)> _constraints =
        [
            .. Enumerable.Range(0, evidence.Setup.OutputConstraintCount)
                .Select(c => (c, Excesses: box.Even.Select(each => each.Result.Outcome.Constraints?[c] ?? 0).ToArray()))
                .Where(each => each.Excesses.Any(excess => excess > 0)).OrderByDescending(each => each.Excesses.Count(excess => excess > 0)).Take(MostConstraints)
                .Select(each => (each.c, new GaussianProcess(box.IsLabel, [.. box.Sites], each.Excesses))),
        ];

        public Dictionary<string, Range> Ranges()
        {
            var (predict, active) = (model.Model.Around(_best), box.Space.ActiveAt(evidence.BestPosition));

            // Changes count from what was measured at the best, which is more exact than a model.
            var excesses = _constraints.ConvertAll(each => (each.Number, Predict: each.Model.Around(_best),
                Offset: evidence.AtBest.Select(outcome => outcome.Constraints![each.Number]).DefaultIfEmpty().Average() - each.Model.At(_best)));
            var ceiling = model.ToValue(predict(_best)) + worsening;
            return box.Columns.Where(d => box.Space.VariableAt(d).IsOrdered && active?[d] != false).ToDictionary(d => names.Columns[d], d =>
            {
                var (low, high) = (End(d, box.Lower[d], LimitAt), End(d, box.Upper[d], LimitAt));
                return new Range(names.ValueOf(d, low.Value), names.ValueOf(d, high.Value), low.Limit, high.Limit);
            });

            string? LimitAt(double[] position)
            {
                var (features, point) = (box.FeaturesNear(position), new double[position.Length]);
                box.Space.Decode(position, point);
                var broken = evidence.Setup.Constraints?.FirstMissed(point) is { } own ? names.PointConstraints[own]
                    : excesses.Where(each => each.Predict(features) + each.Offset > 0).Select(each => names.OutputConstraints[each.Number]).FirstOrDefault();
                return broken is not null ? $"constraint {broken}" : model.ToValue(predict(features)) > ceiling ? "value" : null;
            }
        }

        /// <summary>Steps outward, finely at first, and then halves the last step.</summary>
        private (double Value, string Limit) End(int d, double edge, Func<double[], string?> limitAt)
        {
            var (from, scale) = (evidence.BestPosition[d], box.Space.VariableAt(d).Scale);
            var (inside, outside, limit) = (from, edge, (string?)null);
            for (var step = 1; step <= ScanSteps && edge != from; step++)
            {
                var next = limit is null ? double.Lerp(from, edge, Math.Pow(Math.Min(1, step / (ScanSteps * 0.75)), 2)) : (inside + outside) / 2;
                var found = limitAt([.. evidence.BestPosition[..d], next, .. evidence.BestPosition[(d + 1)..]]);
                (inside, outside, limit) = found is null ? (next, outside, limit) : (inside, next, found);
            }

            var value = inside == from ? evidence.Best.Point[d] : scale.Decode(inside);
            return (value, limit ?? (box.Space.BoundAt(d, value) == (edge == box.Lower[d] ? "lower" : "upper") ? "bound" : "results"));
        }
    }
}
