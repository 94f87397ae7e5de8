using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Tests;

public sealed class RowsTests
{
    [Fact]
    public void Combining_rows_gives_the_bits_of_a_plain_loop_at_every_length()
    {
        var random = new Random(1);
        for (var length = 0; length < 80; length++)
        {
            var stride = length + 3;
            double[] weights = [.. Enumerable.Range(0, 5).Select(_ => random.NextDouble())];
            double[] rows = [.. Enumerable.Range(0, 5 * stride).Select(_ => random.NextDouble())];
            var result = new double[length];

            Rows.Combine(weights, rows, stride, result);

            Assert.Equal(Enumerable.Range(0, length).Select(SumOf), result);

            double SumOf(int column) => weights.Select((weight, k) => weight * rows[(k * stride) + column]).Aggregate((a, b) => a + b);
        }
    }
}
