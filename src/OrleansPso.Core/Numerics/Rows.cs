using System.Numerics;
using System.Runtime.InteropServices;

namespace OrleansPso.Core.Numerics;

/// <summary>
/// Arithmetic on matrices that are stored row by row. Vectors run along a row while sums run down the rows, in order,
/// so the width of a vector can't change a bit of the result. A general library promises no such thing.
/// </summary>
internal static class Rows
{
    /// <summary>A multiple of every vector width.</summary>
    public const int Block = 8;

    public static int Padded(int length) => (length + Block - 1) / Block * Block;

    /// <summary>The start of the block that holds a column.</summary>
    public static int BlockOf(int column) => column / Block * Block;

    /// <summary>result = Σ weights[k] · row k, where row k begins at k · <paramref name="stride"/>.</summary>
    public static void Combine(ReadOnlySpan<double> weights, ReadOnlySpan<double> rows, int stride, Span<double> result)
    {
        // The one bounds check for the loads below.
        ref var first = ref MemoryMarshal.GetReference(weights.IsEmpty ? rows : rows[..(((weights.Length - 1) * stride) + result.Length)]);
        var (width, column) = (Vector<double>.Count, 0);

        // Four sums at a time hide the latency of an addition.
        for (; column + (4 * width) <= result.Length; column += 4 * width)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            for (int k = 0, at = column; k < weights.Length; k++, at += stride)
            {
                var weight = new Vector<double>(weights[k]);
                a += weight * Vector.LoadUnsafe(ref first, (nuint)at);
                b += weight * Vector.LoadUnsafe(ref first, (nuint)(at + width));
                c += weight * Vector.LoadUnsafe(ref first, (nuint)(at + (2 * width)));
                d += weight * Vector.LoadUnsafe(ref first, (nuint)(at + (3 * width)));
            }

            a.CopyTo(result[column..]);
            b.CopyTo(result[(column + width)..]);
            c.CopyTo(result[(column + (2 * width))..]);
            d.CopyTo(result[(column + (3 * width))..]);
        }

        for (; column + width <= result.Length; column += width)
        {
            Vector<double> sum = default;
            for (int k = 0, at = column; k < weights.Length; k++, at += stride)
            {
                sum += weights[k] * Vector.LoadUnsafe(ref first, (nuint)at);
            }

            sum.CopyTo(result[column..]);
        }

        for (; column < result.Length; column++)
        {
            var sum = 0.0;
            for (var k = 0; k < weights.Length; k++)
            {
                sum += weights[k] * rows[(k * stride) + column];
            }

            result[column] = sum;
        }
    }

    /// <summary>The product of a symmetric matrix and a vector.</summary>
    public static double[] Times(double[] symmetric, double[] vector)
    {
        var product = new double[vector.Length];
        Combine(vector, symmetric, vector.Length, product);
        return product;
    }

    public static double[] Scaled(double factor, double[] row) => Array.ConvertAll(row, entry => factor * entry);

    public static double[] Difference(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        var difference = one.ToArray();
        Add(-1, other, difference);
        return difference;
    }

    /// <summary>matrix += weight · row · rowᵀ.</summary>
    public static void AddSquare(double weight, ReadOnlySpan<double> row, Span<double> matrix)
    {
        for (var k = 0; k < row.Length; k++)
        {
            Add(weight * row[k], row, matrix.Slice(k * row.Length, row.Length));
        }
    }

    /// <summary>target += weight · row.</summary>
    public static void Add(double weight, ReadOnlySpan<double> row, Span<double> target)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (weight * new Vector<double>(row[i..]))).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] += weight * row[i];
        }
    }
}
