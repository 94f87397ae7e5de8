using System.Text.Json;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Scoring;

/// <summary>Finds where a problem's value compares a simulated series with data, and makes a <see cref="FitChart"/> of an evaluation.</summary>
internal sealed class FitSampler
{
    private const int MostSeries = 6;
    private const int MostPoints = 600;

    private readonly List<Comparison> _comparisons;

    private FitSampler(List<Comparison> comparisons) => _comparisons = comparisons;

    /// <summary>Null if there is nothing to draw.</summary>
    public static FitSampler? For(Problem problem)
    {
        var (spec, outputs) = (problem.Objective, problem.Outputs.Count > 0 ? problem.Outputs.Select(output => output.Known).ToList() : null);
        var pairs = (spec.Residuals ?? spec.Value ?? spec.Expression)?.Root.Descendants().Select(PairIn).OfType<(Syntax Simulated, Syntax Observed)>() ?? [];
        List<Comparison> comparisons = [.. pairs.Where(pair => !pair.Simulated.IsObserved()).DistinctBy(pair => ColumnIn(pair.Observed).Label).Take(MostSeries).Select(Compile)];
        return comparisons.Count > 0 || spec.Residuals is not null ? new(comparisons) : null;

        Comparison Compile((Syntax Simulated, Syntax Observed) pair)
        {
            var observed = ColumnIn(pair.Observed);
            var axis = pair.Simulated.Descendants().OfType<Syntax.Column>().FirstOrDefault(column => column.Values.Length == observed.Values.Length) ?? observed.Axis;
            var name = pair.Observed is Syntax.Column ? observed.Label : $"a formula of {observed.Label}";
            return new(name, axis, Formula.OfAnyShape(new(pair.Simulated), problem.Variables, outputs), Formula.OfAnyShape(new(pair.Observed), problem.Variables, outputs));
        }
    }

    /// <param name="point">The evaluation's.</param>
    /// <param name="outputs">All of them, with which its value has been computed.</param>
    /// <param name="residuals">With the missing ones.</param>
    public FitChart Sample(double[] point, JsonElement outputs, double[]? residuals)
    {
        FitChart.Curve[] series =
        [
            .. from comparison in _comparisons
               let simulated = comparison.Simulated.EvaluateAll(point, outputs).Values
               let observed = comparison.Observed.EvaluateAll(point, outputs).Values
               where simulated.Length == observed.Length && observed.Length > 1
               select Thinned(comparison.Name, comparison.Axis, simulated, observed),
        ];
        return new(series, residuals is null ? null : Thinned("residual", _comparisons is [var only] ? only.Axis : null, residuals, observed: null));
    }

    private static Syntax.Column ColumnIn(Syntax observed) => observed.Descendants().OfType<Syntax.Column>().First();

    /// <summary>The arguments of a measure, or a sum that subtracts data or is subtracted from them.</summary>
    private static (Syntax Simulated, Syntax Observed)? PairIn(Syntax node) => node switch
    {
        Syntax.Call { Arguments: [var one, var other] } call when SeriesFunctions.IsMeasure(call.Function) => other.IsObserved() ? (one, other) : one.IsObserved() ? (other, one) : null,
        Syntax.Chain { Operators: [.., "-"], Operands: [.., var last] } sum when last.IsObserved() => (Sum([.. sum.Operands.SkipLast(1)], sum.Operators.SkipLast(1)), last),
        Syntax.Chain { Operators: ["-", ..], Operands: [var first, ..] } sum when first.IsObserved() =>
            (Sum([.. sum.Operands.Skip(1)], sum.Operators.Skip(1).Select(sign => sign == "-" ? "+" : "-")), first),
        _ => null,
    };

    private static Syntax Sum(Syntax[] terms, IEnumerable<string> signs) => terms is [var only] ? only : new Syntax.Chain(terms, [.. signs]);

    /// <summary>Of each stretch it keeps the point that fits worst, so that thinning flatters nothing.</summary>
    private static FitChart.Curve Thinned(string name, Syntax.Column? axis, double[] values, double[]? observed)
    {
        axis = axis?.Values.Length == values.Length ? axis : null;
        var places = Enumerable.Range(0, values.Length).Where(i => double.IsFinite(At(i))).OrderBy(At);
        int[] kept = [.. places.Chunk(((values.Length - 1) / MostPoints) + 1).Select(stretch => stretch.MaxBy(i => Math.Abs(values[i] - (observed?[i] ?? 0))))];
        return new(name, axis?.Label ?? "row", axis?.HoldsDates == true, values.Length, Array.ConvertAll(kept, At), Picked(values), observed is null ? null : Picked(observed));

        double At(int i) => axis?.Values[i] ?? i + 1;

        float?[] Picked(double[] all) => Array.ConvertAll(kept, i => float.IsFinite((float)all[i]) ? (float?)all[i] : null);
    }

    private sealed record Comparison(string Name, Syntax.Column? Axis, Formula Simulated, Formula Observed);
}
