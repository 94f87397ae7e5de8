using MathNet.Numerics.LinearAlgebra;

namespace OrleansPso.Core.Numerics;

/// <summary>The eigenvalues of a symmetric matrix, and one eigenvector in each row.</summary>
internal sealed record Eigensystem(double[] Values, double[] Vectors)
{
    private const double Huge = 1e150;

    public static Eigensystem Of(double[] matrix, int size)
    {
        // The library's sums overflow near the largest numbers, and it then runs off its arrays.
        var unit = Array.Exists(matrix, value => Math.Abs(value) > Huge) ? Huge : 1;
        var decomposition = Matrix<double>.Build.Dense(size, size, unit == 1 ? matrix : Rows.Scaled(1 / unit, matrix)).Evd(Symmetricity.Symmetric);
        return new([.. decomposition.EigenValues.Select(value => Math.Clamp(unit * value.Real, double.MinValue, double.MaxValue))], decomposition.EigenVectors.ToColumnMajorArray());
    }

    public ReadOnlySpan<double> Vector(int k) => Vectors.AsSpan(k * Values.Length, Values.Length);

    /// <summary>A vector's coordinates along the eigenvectors.</summary>
    public double[] Along(double[] vector) => [.. Enumerable.Range(0, Values.Length).Select(k => VectorSums.Dot(Vector(k), vector))];

    public double[] Combine(double[] along)
    {
        var vector = new double[along.Length];
        Rows.Combine(along, Vectors, along.Length, vector);
        return vector;
    }
}
