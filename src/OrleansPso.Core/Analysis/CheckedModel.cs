using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;

namespace OrleansPso.Core.Analysis;

/// <summary>A model of some values, and how well one that was made without them predicts a part of them.</summary>
/// <param name="Model">Of all the values, or of their logarithms.</param>
/// <param name="RSquared">The share of the held-out values' variance that was predicted. It is 0 for a model no better than their mean.</param>
/// <param name="HeldOut">How many values that rests on.</param>
/// <param name="LogFloor">If set, the model is of the logarithm of each value's distance above this.</param>
internal sealed record CheckedModel(GaussianProcess Model, double RSquared, int HeldOut, double? LogFloor)
{
    private const int Folds = 4;

    // With so many sites one fold says enough, and the others would be slow.
    private const int SitesForOneFold = 150;

    // The first sites, which lie furthest apart, each gather those around them into a group.
    private const int SitesInGroup = 3;

    // The worst value is this many times as far from the best as the median is, or more.
    private const double LongTail = 8;
    // A penalty may be the largest number there is, and a prediction must have room to overshoot it.
    private const double Largest = 1e300;

    private const double GoodEnough = 0.9;
    private const double WorthLogarithms = 0.05;

    /// <summary>Values that span many powers of ten are modelled by their logarithms, if that predicts clearly better.</summary>
    public static CheckedModel Of(SampledBox box, double[] values)
    {
        values = Array.ConvertAll(values, value => Math.Clamp(value, -Largest, Largest));
        var (least, median) = (values.Min(), values.Order().ElementAt(values.Length / 2));
        var floor = least - (0.05 * (median - least));
        var logarithms = Array.ConvertAll(values, value => Math.Log(value - floor));
        var (plain, count) = Check(box, values);
        return plain < GoodEnough && values.Max() - least > LongTail * (median - least) && Array.TrueForAll(logarithms, double.IsFinite) && Check(box, logarithms).RSquared is var logged && logged > plain + WorthLogarithms
            ? new(new(box.IsLabel, [.. box.Sites], logarithms), logged, count, floor)
            : new(new(box.IsLabel, [.. box.Sites], values), plain, count, null);
    }

    /// <summary>The value that a prediction stands for.</summary>
    public double ToValue(double predicted) => LogFloor + Math.Exp(predicted) ?? predicted;

    private static (double RSquared, int Count) Check(SampledBox box, double[] values)
    {
        // Whole groups are held out, or a site's close neighbors would give it away.
        var centres = box.Sites[..Math.Max(2 * Folds, values.Length / SitesInGroup)];
        var folds = box.Sites.ConvertAll(site => centres.Index().MinBy(centre => FarthestPoints.SquaredGap(centre.Item, site)).Index % Folds);
        var held = new List<(double Actual, double Predicted)>();
        for (var fold = values.Length >= SitesForOneFold ? Folds - 1 : 0; fold < Folds; fold++)
        {
            var model = new GaussianProcess(box.IsLabel, [.. box.Sites.Where((_, i) => folds[i] != fold)], [.. values.Where((_, i) => folds[i] != fold)]);
            held.AddRange(values.Index().Where(each => folds[each.Index] == fold).Select(each => (each.Item, model.At(box.Sites[each.Index]))));
        }

        var explained = 1 - (held.Sum(each => Math.Pow(each.Actual - each.Predicted, 2)) / Moments.Of(held.Select(each => each.Actual)).Squares);
        return (explained > 0 ? explained : 0, held.Count);
    }
}
