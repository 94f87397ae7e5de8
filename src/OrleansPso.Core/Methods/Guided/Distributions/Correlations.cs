using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Serialization;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>A correlation matrix, as its principal axes and the standard deviation along each. Immutable.</summary>
internal sealed class Correlations
{
    // Eigenvalues further apart than this are rounding errors.
    private const double LeastRatio = 1e-15;

    // One axis in each row, and the transpose of that.
    private readonly double[] _axes;
    private readonly double[] _transposed;

    private Correlations(double[] axes, double[] lengths)
    {
        (_axes, _transposed, Lengths) = (axes, new double[axes.Length], lengths);
        for (var i = 0; i < axes.Length; i++)
        {
            _transposed[(i % lengths.Length * lengths.Length) + (i / lengths.Length)] = axes[i];
        }
    }

    public double[] Lengths { get; }

    public static Correlations None(int rank) => new(Matrix<double>.Build.DenseIdentity(rank).ToColumnMajorArray(), [.. Enumerable.Repeat(1.0, rank)]);

    public static Correlations Of(double[] matrix, int rank)
    {
        var (variances, axes) = Eigensystem.Of(matrix, rank);
        var least = LeastRatio * variances.Max();
        return new(axes, Array.ConvertAll(variances, variance => Math.Sqrt(Math.Max(variance, least))));
    }

    /// <summary>Takes the deviations out of a covariance, so that variables of any scale leave the rest well conditioned.</summary>
    public static (Correlations Correlations, double[] Deviations) Split(double[] covariance, int rank)
    {
        double[] deviations = [.. Enumerable.Range(0, rank).Select(k => Math.Sqrt(Math.Max(covariance[(k * rank) + k], 1e-6)))];
        return (Of([.. covariance.Select((entry, i) => entry / (deviations[i / rank] * deviations[i % rank]))], rank), deviations);
    }

    public static Correlations Read(BinaryReader reader) => new(reader.ReadDoubles(), reader.ReadDoubles());

    public void Write(BinaryWriter writer)
    {
        writer.WriteDoubles(_axes);
        writer.WriteDoubles(Lengths);
    }

    public void ToAxes(ReadOnlySpan<double> offset, Span<double> along) => Rows.Combine(offset, _transposed, Lengths.Length, along);

    public void FromAxes(ReadOnlySpan<double> along, Span<double> offset) => Rows.Combine(along, _axes, Lengths.Length, offset);

    /// <summary>With each axis longer by a factor, which makes it a covariance to be split again.</summary>
    public Correlations Stretched(double[] factors) => new(_axes, [.. Lengths.Zip(factors, (length, factor) => length * factor)]);

    /// <summary>The matrix itself, multiplied by a factor.</summary>
    public double[] Times(double factor)
    {
        var rank = Lengths.Length;
        var (matrix, along) = (new double[rank * rank], new double[rank]);
        for (var row = 0; row < rank; row++)
        {
            for (var k = 0; k < rank; k++)
            {
                along[k] = factor * Lengths[k] * Lengths[k] * _transposed[(row * rank) + k];
            }

            FromAxes(along, matrix.AsSpan(row * rank, rank));
        }

        return matrix;
    }
}
