using System.Text.Json;
using OrleansPso.Core.Constraints;
using OrleansPso.Problems.Expressions;

namespace OrleansPso.Problems.Model;

/// <summary>One comparison that a feasible point must meet.</summary>
/// <param name="Name">Its key in <c>[constraints]</c>. The two halves of <c>a &lt;= x &lt;= b</c> share one.</param>
/// <param name="Residual">An inequality is met at or below 0; for an equality it is the signed difference of the sides.</param>
/// <param name="IsEquality">Whether it is written with <c>==</c>.</param>
/// <param name="Tolerance">How far the residual may pass 0.</param>
/// <param name="Size">The largest of its terms, where only an evaluation can tell whether they are small and the tolerance must shrink.</param>
internal sealed record ProblemConstraint(string Name, Formula Residual, bool IsEquality, double Tolerance, Formula? Size = null)
{
    /// <summary>What results call it: its name, with an index for each half of a chain.</summary>
    public string Label { get; init; } = Name;

    /// <summary>Null where they are text.</summary>
    public (Formula Left, Formula Right)? Sides { get; init; }

    /// <summary>What stands between the sides.</summary>
    public string Symbol { get; init; } = "<=";

    public bool NeedsOutputs => Residual.OutputNames.Count > 0;

    /// <summary>By how much it is missed, beyond the tolerance. It is met at or below 0.</summary>
    public double Excess(ReadOnlySpan<double> point, JsonElement outputs) => Excesses(point, outputs).Max();

    /// <summary>An equality is a band with an excess on each side, which unlike their larger a model can follow.</summary>
    public double[] Excesses(ReadOnlySpan<double> point, JsonElement outputs)
    {
        var residual = Residual.Evaluate(point, outputs);
        var tolerance = Size is null ? Tolerance : EqualityTolerance.For(Tolerance, Size.Evaluate(point, outputs));
        return IsEquality ? [residual - tolerance, -residual - tolerance] : [residual - tolerance];
    }

    /// <summary>Between arrays, those of the element that is nearest to missing it, or misses it by most.</summary>
    public (double Left, double Right) SidesAt(ReadOnlySpan<double> point, JsonElement outputs)
    {
        if (Sides is not var (left, right))
        {
            return (double.NaN, double.NaN);
        }

        var (lefts, rights) = (left.EvaluateAll(point, outputs).Values, right.EvaluateAll(point, outputs).Values);
        return Enumerable.Range(0, Math.Min(lefts.Length, rights.Length) == 0 ? 0 : Math.Max(lefts.Length, rights.Length))
            .Select(i => (Left: lefts[i % lefts.Length], Right: rights[i % rights.Length]))
            .DefaultIfEmpty((Left: double.NaN, Right: double.NaN))
            .MaxBy(pair => IsEquality ? Math.Abs(pair.Left - pair.Right) : Symbol == ">=" ? pair.Right - pair.Left : pair.Left - pair.Right);
    }
}
