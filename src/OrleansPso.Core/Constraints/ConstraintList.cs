namespace OrleansPso.Core.Constraints;

/// <summary>The library's constraints, as the engine takes them.</summary>
internal sealed class ConstraintList(Constraint[] constraints) : IPointConstraints
{
    public int Count => constraints.Length;

    public bool IsEquality(int i) => constraints[i].Tolerance is not null;

    public double Tolerance(int i) => constraints[i].Tolerance ?? 0;

    public void Measure(ReadOnlySpan<double> point, Span<double> residuals)
    {
        for (var i = 0; i < constraints.Length; i++)
        {
            residuals[i] = constraints[i].Residual(point);
        }
    }
}
