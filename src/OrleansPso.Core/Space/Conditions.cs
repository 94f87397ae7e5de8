namespace OrleansPso.Core.Space;

/// <summary>
/// The variables that matter only while a condition holds. In a point, an inactive variable has its lowest value,
/// so that two points which differ in nothing that matters are the same point.
/// </summary>
internal sealed class Conditions(IEnumerable<(Variable Variable, int Offset)> conditional)
{
    private readonly (Variable Variable, int Offset)[] _inOrder = [.. conditional.OrderBy(each => each.Variable.ConditionDepth)];

    public IReadOnlyList<(Variable Variable, int Offset)> Variables => _inOrder;

    /// <summary>A copy of a point with NaN for each inactive value.</summary>
    public double[] Masked(ReadOnlySpan<double> point)
    {
        var masked = point.ToArray();
        Mask(masked);
        return masked;
    }

    public void ResetInactive(Span<double> point)
    {
        Mask(point);
        foreach (var (variable, offset) in _inOrder)
        {
            for (var i = 0; i < variable.Length && double.IsNaN(point[offset + i]); i++)
            {
                point[offset + i] = variable.Kind == VariableKind.Permutation ? i : variable.ElementAt(i).Min;
            }
        }
    }

    private void Mask(Span<double> point)
    {
        foreach (var (variable, offset) in _inOrder)
        {
            if (!variable.Condition!(point))
            {
                point.Slice(offset, variable.Length).Fill(double.NaN);
            }
        }
    }
}
