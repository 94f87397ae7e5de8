using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Results;

/// <summary>The errors of a fit, whose squares sum to its value.</summary>
internal static class Residuals
{
    public const int Most = 1_000_000;

    /// <summary>What the journal and the searches keep of each result, however long its series.</summary>
    public const int MostKept = 4000;

    public static double SumOfSquares(ReadOnlySpan<double> residuals) => VectorSums.Dot(residuals, residuals);

    /// <summary>
    /// A copy, or of more than <see cref="MostKept"/> a summary that is linear and nearly keeps distances. Its first half holds the mean
    /// and slope of each stretch, which is all of a smooth series. The second is a count sketch of the rest: each is added to one entry, with a sign.
    /// Stored runs depend on these very signs.
    /// </summary>
    public static double[] Sketch(ReadOnlySpan<double> residuals)
    {
        if (residuals.Length <= MostKept)
        {
            return residuals.ToArray();
        }

        var (sketch, rest, half) = (new double[MostKept], residuals.ToArray(), MostKept / 2);
        for (var stretch = 0; stretch < half / 2; stretch++)
        {
            var (from, to) = ((int)(2L * stretch * rest.Length / half), (int)(2L * (stretch + 1) * rest.Length / half));
            (sketch[2 * stretch], sketch[(2 * stretch) + 1]) = TakeOutLine(rest.AsSpan(from..to));
        }

        var random = new RandomStream(seed: 0, RandomStream.Swarm, iteration: 0, Purpose.Sketch);
        for (var first = 0; first < rest.Length; first += half)
        {
            // Neighbors never share an entry, and the shift keeps a period in the series from lining up.
            var shift = random.NextInt(half);
            for (var i = 0; i < Math.Min(half, rest.Length - first); i++)
            {
                sketch[half + ((i + shift) % half)] += ((2 * random.NextInt(2)) - 1) * rest[first + i];
            }
        }

        return sketch;
    }

    /// <summary>Subtracts the line that fits best, and returns its coordinates in an orthonormal basis.</summary>
    private static (double Level, double Tilt) TakeOutLine(Span<double> values)
    {
        var (middle, sum, moment, spread) = ((values.Length - 1) / 2.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            (sum, moment, spread) = (sum + values[i], moment + ((i - middle) * values[i]), spread + ((i - middle) * (i - middle)));
        }

        for (var i = 0; i < values.Length; i++)
        {
            values[i] -= (sum / values.Length) + ((i - middle) * moment / spread);
        }

        return (sum / Math.Sqrt(values.Length), moment / Math.Sqrt(spread));
    }
}
