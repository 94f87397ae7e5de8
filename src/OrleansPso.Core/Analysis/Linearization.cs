using MathNet.Numerics.LinearAlgebra;

namespace OrleansPso.Core.Analysis;

/// <summary>A fit as a linear least-squares problem around some point, with each parameter's range as its unit.</summary>
/// <param name="Effects">The length of each column of the Jacobian, or 0 for a parameter that has no effect.</param>
/// <param name="Normal">JᵀJ, once each column has the length 1.</param>
/// <param name="Gradient">Jᵀr, with the same columns.</param>
/// <param name="Squares">rᵀr.</param>
/// <param name="Distances">From that point to the run's answer, as a root mean square for each parameter.</param>
internal sealed record Linearization(Vector<double> Effects, Matrix<double> Normal, Vector<double> Gradient, double Squares, Vector<double> Distances)
{
    // As a share of the largest.
    private const double LeastEffect = 1e-9;

    /// <summary>Whether a parameter without an effect may have a small one that was lost in noise.</summary>
    public bool MayHideEffects { get; init; }

    /// <summary>Around the answer itself.</summary>
    public static Linearization Exact(Matrix<double> jacobian, double[] residuals, double squares)
    {
        var lengths = jacobian.ColumnNorms(2);
        var effects = lengths.Map(length => length <= LeastEffect * lengths.Maximum() ? 0 : length);
        var scaled = jacobian.MapIndexed((_, k, slope) => effects[k] == 0 ? 0 : slope / effects[k]);
        var gradient = scaled.TransposeThisAndMultiply(Vector<double>.Build.Dense(residuals));
        return new(effects, scaled.TransposeThisAndMultiply(scaled), gradient, squares, Vector<double>.Build.Dense(effects.Count));
    }
}
