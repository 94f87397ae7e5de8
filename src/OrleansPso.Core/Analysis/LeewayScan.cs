using OrleansPso.Core.Constraints;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Analysis;

/// <summary>Moves one variable at a time away from the best, on models of the value and the constraints, until something stops it.</summary>
internal sealed class LeewayScan(Evidence evidence, SampledBox box, CheckedModel model, double worsening, Vocabulary names)
{
    private const int MostConstraints = 8;
    private const int ScanSteps = 60;
    private const double JustBeyond = 1e-4;

    private readonly double[] _best = box.FeaturesNear(evidence.BestPosition);

    // The constraints over outputs that the results near the best break most often.
    private readonly List<(int Number, GaussianProcess Model)> _constraints =
    [
        .. Enumerable.Range(0, evidence.Setup.Shape.Constraints)
            .Select(c => (c, Excesses: box.Even.Select(each => each.Result.Outcome.ConstraintAt(c) ?? 0).ToArray()))
            .Where(each => each.Excesses.Any(excess => excess > 0)).OrderByDescending(each => each.Excesses.Count(excess => excess > 0)).Take(MostConstraints)
            .Select(each => (each.c, new GaussianProcess(box.IsLabel, [.. box.Sites], each.Excesses))),
    ];

    public Dictionary<string, Leeway.Range> Ranges()
    {
        var (predict, active) = (model.Model.Around(_best), box.Space.ActiveAt(evidence.BestPosition));

        // Changes count from what was measured at the best, which is more exact than a model.
        var excesses = _constraints.ConvertAll(each => (each.Number, Predict: each.Model.Around(_best),
            Offset: evidence.AtBest.Select(outcome => outcome.Constraints[each.Number]).DefaultIfEmpty().Average() - each.Model.At(_best)));
        var ceiling = model.ToValue(predict(_best)) + worsening;
        return box.Columns.Where(d => box.Space.VariableAt(d).IsOrdered && active?[d] != false).ToDictionary(d => names.Columns[d], d =>
        {
            var (low, high) = (End(d, -1, LimitAt), End(d, 1, LimitAt));
            return new Leeway.Range(names.ValueOf(d, low.Value), names.ValueOf(d, high.Value), low.Limit, high.Limit);
        });

        string? LimitAt(double[] position)
        {
            var features = box.FeaturesNear(position);
            return MissedAt(position)
                ?? excesses.Where(each => each.Predict(features) + each.Offset > 0).Select(each => $"constraint {names.OutputConstraints[each.Number]}").FirstOrDefault()
                ?? (model.ToValue(predict(features)) > ceiling ? "value" : null);
        }
    }

    private double[] With(int d, double coordinate) => [.. evidence.BestPosition[..d], coordinate, .. evidence.BestPosition[(d + 1)..]];

    private string? MissedAt(double[] position)
    {
        var point = new double[position.Length];
        box.Space.Decode(position, point);
        return evidence.Setup.Constraints?.FirstMissed(point) is { } missed ? $"constraint {names.PointConstraints[missed]}" : null;
    }

    /// <summary>Steps outward, finely at first, and then halves the last step.</summary>
    private (double Value, string Limit) End(int d, int side, Func<double[], string?> limitAt)
    {
        var (from, edge, scale) = (evidence.BestPosition[d], side < 0 ? box.Lower[d] : box.Upper[d], box.Space.VariableAt(d).Scale);
        var (inside, outside, limit) = (from, edge, (string?)null);
        for (var step = 1; step <= ScanSteps && edge != from; step++)
        {
            var next = limit is null ? double.Lerp(from, edge, Math.Pow(Math.Min(1, step / (ScanSteps * 0.75)), 2)) : (inside + outside) / 2;
            var found = limitAt(With(d, next));
            (inside, outside, limit) = found is null ? (next, outside, limit) : (inside, next, found);
        }

        var value = inside == from ? evidence.Best.Point[d] : scale.Decode(inside);

        // No result lies past a constraint over the variables, so that may be why they end here.
        var beyond = edge + (side * Math.Max(scale.SpacingAt(edge), JustBeyond * (scale.Upper - scale.Lower)));
        return (value, limit ?? (box.Space.BoundAt(d, value) == (side < 0 ? "lower" : "upper") ? "bound" : MissedAt(With(d, beyond)) ?? "results"));
    }
}
