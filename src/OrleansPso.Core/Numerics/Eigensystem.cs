using MathNet.Numerics.LinearAlgebra;

namespace OrleansPso.Core.Numerics;

/// <summary>The eigenvalues of a symmetric matrix, and one eigenvector in each row.</summary>
internal sealed record Eigensystem(double[] Values, double[] Vectors)
{
    public static Eigensystem Of(double[] matrix, int size)
    {
        var decomposition = Matrix<double>.Build.Dense(size, size, matrix).Evd(Symmetricity.Symmetric);
        return new([.. decomposition.EigenValues.Select(value => value.Real)], decomposition.EigenVectors.ToColumnMajorArray());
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
