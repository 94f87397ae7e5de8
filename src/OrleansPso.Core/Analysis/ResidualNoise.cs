using MathNet.Numerics.LinearAlgebra;

namespace OrleansPso.Core.Analysis;

/// <summary>The noise in the residuals at the best, in a unit that makes its variances sum to 1. Residuals may share their noise, as those along one random path do.</summary>
internal sealed class ResidualNoise
{
    private readonly Matrix<double> _contrasts;

    public ResidualNoise(ResidualDraws draws)
    {
        Draws = draws.Count;
        Unit = Math.Sqrt(draws.Variance);
        Mean = Vector<double>.Build.Dense(draws.Mean) / Unit;
        _contrasts = Matrix<double>.Build.DenseOfRowArrays(draws.Contrasts) / Unit;

        // The squared product of two independent draws estimates the trace of the squared covariance.
        var pairs = Samples * (Samples - 1) / 2;
        var trace = Math.Pow(_contrasts.TransposeAndMultiply(_contrasts).StrictlyUpperTriangle().FrobeniusNorm(), 2) / pairs;
        Dimensions = Math.Clamp(1 / trace, 1, Mean.Count);
    }

    public int Draws { get; }

    /// <summary>The degrees of freedom behind the <see cref="Unit"/>.</summary>
    public int Samples => _contrasts.RowCount;

    public double Unit { get; }

    public Vector<double> Mean { get; }

    /// <summary>How many independent residuals of equal noise would scatter as these do, after Satterthwaite.</summary>
    public double Dimensions { get; }

    /// <summary>The variance of the product of a draw and this vector.</summary>
    public double Along(Vector<double> direction) => Math.Pow((_contrasts * direction).L2Norm(), 2) / Samples;

    /// <summary>The standard deviation of an estimated vector's squared length, after the expected share of the noise has been taken off.</summary>
    /// <param name="estimate">The vector.</param>
    /// <param name="variance">That share.</param>
    public double ErrorOfSquares(Vector<double> estimate, double variance) => Math.Sqrt(Math.Max(4 * variance * Along(estimate), Math.Pow(ErrorOfVariance(variance), 2)));

    /// <summary>The same for a vector that is all noise.</summary>
    public double ErrorOfVariance(double variance) => variance * Math.Sqrt(2 * (1 + (1.0 / Samples)) / Dimensions);
}
