using MathNet.Numerics.LinearAlgebra;
using OrleansPso.Core.Numerics;
using static OrleansPso.Core.Tests.Swarms;

namespace OrleansPso.Core.Tests;

public sealed class CholeskyInverseTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(45)]
    public void It_agrees_with_a_general_library(int size)
    {
        var root = Matrix<double>.Build.Random(size, size, seed: size);
        var matrix = root.TransposeAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
        var values = Vector<double>.Build.Random(size, seed: 1);
        using var inverse = new CholeskyInverse(size);

        for (var i = 0; i < size; i++)
        {
            Assert.True(inverse.TryAddRow(i, [.. matrix.Row(i), .. new double[Rows.Padded(size) - size]]));
        }

        AssertClose([.. matrix.Solve(values)], inverse.Solve(inverse.Whiten([.. values]))[..size], 1e-10);
        var row = new double[Rows.Padded(size)];
        inverse.InverseRow(size / 2, row);
        AssertClose([.. matrix.Inverse().Row(size / 2).Skip(size / 2)], row[(size / 2)..size], 1e-10);
    }

    [Fact]
    public void A_matrix_that_is_not_positive_definite_is_refused()
    {
        using var inverse = new CholeskyInverse(2);

        Assert.True(inverse.TryAddRow(0, [1, 2, 0, 0, 0, 0, 0, 0]));
        Assert.False(inverse.TryAddRow(1, [2, 1, 0, 0, 0, 0, 0, 0]));
    }
}
