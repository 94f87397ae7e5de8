using System.Text.Json.Nodes;
using OrleansPso.Core.Results;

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
    private const int MostTries = 3;
    private const double LeastRSquared = 0.7;

    /// <summary>Null if no model of the results near the best can be trusted.</summary>
    public static Leeway? Of(Evidence evidence, SampledBox whole, Vocabulary names)
    {
        var best = evidence.Best.Fitness.Value;

        // The first sites lie furthest apart, and so show what a value is like anywhere.
        var gap = Math.Abs(whole.Even.Take(whole.FewestSites).Select(each => each.Result.Fitness.Value).Order().ElementAt(whole.FewestSites / 2) - best);
        var noise = Math.Sqrt(Moments.Of(evidence.AtBest.Select(outcome => outcome.Fitness.Value)).Squares / Math.Max(1, evidence.AtBest.Count - 1));
        var worsening = Math.Max(NoticeableShare * (Math.Abs(best) < AsGoodAsZero * gap ? gap : Math.Min(Math.Abs(best), MostGaps * gap)), noise);
        var enough = Math.Min(whole.Sites.Count, Math.Min(MostSites, 2 * whole.FewestSites));

        // The smallest neighborhood of values that holds enough to model, and reaches well past the worsening.
        for (var (reach, count, tries) = (8 * worsening, 0, 0); count < evidence.Sample.Count && tries < MostTries && double.IsNormal(reach); reach *= 4)
        {
            var near = evidence.Sample.FindAll(each => Math.Abs(each.Result.Fitness.Value - best) <= reach);
            var box = near.Count > count ? new SampledBox(whole.Space, [.. near, evidence.AsResult], MostSites) : null;
            var model = box?.Sites.Count >= enough ? CheckedModel.Of(box, [.. box.Even.Select(each => each.Result.Fitness.Value)]) : null;

            // No model predicts noise.
            if (model?.RSquared >= (noise > 0 ? LeastRSquared / 2 : LeastRSquared))
            {
                return new(worsening, new LeewayScan(evidence, box!, model, worsening, names).Ranges());
            }

            (count, tries) = (near.Count, tries + (model is null ? 0 : 1));
        }

        return null;
    }

    /// <summary>Each end says what ends it: <c>value</c>, <c>bound</c>, <c>results</c> where those reach no further, or <c>constraint NAME</c>.</summary>
    public sealed record Range(JsonNode Low, JsonNode High, string LowLimit, string HighLimit);
}
