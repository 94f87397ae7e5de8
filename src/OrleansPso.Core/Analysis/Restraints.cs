using OrleansPso.Core.Results;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Analysis;

/// <summary>What holds the best back.</summary>
/// <param name="Bounds">The variables that lie on a bound, each with <c>lower</c> or <c>upper</c>.</param>
/// <param name="Constraints">Those that it meets with next to nothing to spare, or misses.</param>
internal sealed record Restraints(IReadOnlyDictionary<string, string> Bounds, IReadOnlyList<string> Constraints)
{
    // As a share of the room that other results usually leave.
    private const double NoRoom = 0.02;

    public static Restraints Of(Evidence evidence, IReadOnlyList<(double[] Point, Observation Result)> even, Vocabulary names)
    {
        var (space, overVariables) = (evidence.Setup.Space, evidence.Setup.Constraints);
        var bounds = (space.Conditions?.Masked(evidence.Best.Point) ?? evidence.Best.Point).Select((value, d) => (Name: names.Columns[d], Bound: space.BoundAt(d, value)));
        var (measured, atBest) = (even.Select(each => Measure(each.Point)).ToList(), Measure(evidence.Best.Point));
        var tight = names.PointConstraints.Where((_, c) => overVariables!.IsEquality(c) || IsTight(atBest[c], 0, measured.Select(residuals => residuals[c])));
        return new(
            bounds.Where(each => each.Bound is not null).ToDictionary(each => each.Name, each => each.Bound!),
            [.. tight.Union(names.OutputConstraints.Where((_, c) => IsTightOutput(c)))]);

        double[] Measure(double[] point)
        {
            var residuals = new double[names.PointConstraints.Count];
            overVariables?.Measure(point, residuals);
            return residuals;
        }

        // A noisy run keeps a margin, which is well within the scatter of one draw.
        bool IsTightOutput(int c) => Moments.Of(evidence.AtBest.Select(outcome => outcome.Constraints[c])) is { Count: > 0 } draws
            && IsTight(draws.Mean, Math.Sqrt(draws.Squares / Math.Max(1, draws.Count - 1)), even.Select(each => each.Result.Outcome.Constraints[c]));
    }

    /// <summary>Many results lie on a constraint that binds, so the usual room is taken from those that don't.</summary>
    private static bool IsTight(double excess, double scatter, IEnumerable<double> others)
    {
        var sizes = others.Select(Math.Abs).Where(size => size > Math.Abs(excess)).Order().ToArray();
        return -excess <= Math.Max(scatter, sizes.Length == 0 ? 0 : NoRoom * sizes[sizes.Length / 2]);
    }
}
