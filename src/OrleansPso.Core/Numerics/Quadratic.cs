namespace OrleansPso.Core.Numerics;

/// <summary>The function Value + Gradient·z + z·Hessian·z/2. The Hessian is stored row by row.</summary>
internal sealed record Quadratic(double Value, double[] Gradient, double[] Hessian)
{
    public bool IsFinite => double.IsFinite(Value) && Array.TrueForAll(Gradient, double.IsFinite) && Array.TrueForAll(Hessian, double.IsFinite);

    /// <summary>The length of the gradient at 0.</summary>
    public double Steepness => VectorSums.Length(Gradient);

    /// <summary>How much higher it is at a place than at 0.</summary>
    public double RiseTo(double[] z) => (VectorSums.Dot(Gradient, z) + VectorSums.Dot(GradientAt(z), z)) / 2;

    public double[] GradientAt(double[] z)
    {
        var gradient = Rows.Times(Hessian, z);
        Rows.Add(1, Gradient, gradient);
        return gradient;
    }

    public Quadratic Times(double factor) => new(factor * Value, Rows.Scaled(factor, Gradient), Rows.Scaled(factor, Hessian));
}
