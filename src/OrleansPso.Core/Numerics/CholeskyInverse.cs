using System.Buffers;

namespace OrleansPso.Core.Numerics;

/// <summary>Inverts a positive definite matrix K = L·Lᵀ, given row by row, by keeping L⁻¹. Its memory is pooled.</summary>
internal sealed class CholeskyInverse : IDisposable
{
    private readonly int _size;
    private readonly int _stride;
    private readonly double[] _upper;
    private readonly double[] _inverse;
    private readonly double[] _column;

    public CholeskyInverse(int size)
    {
        (_size, _stride, _column) = (size, Rows.Padded(size), new double[size]);
        _upper = ArrayPool<double>.Shared.Rent(size * _stride);
        _inverse = ArrayPool<double>.Shared.Rent(size * _stride);
        Array.Clear(_inverse, 0, size * _stride);
    }

    /// <summary>Of K, once it has all its rows.</summary>
    public double LogDeterminant => -2 * Enumerable.Range(0, _size).Sum(i => Math.Log(_inverse[(i * _stride) + i]));

    /// <summary>Takes the next row of K, padded, of which the blocks before the diagonal's are ignored. False if K is not positive definite.</summary>
    public bool TryAddRow(int i, ReadOnlySpan<double> row)
    {
        var from = Rows.BlockOf(i);
        var above = _column.AsSpan(0, i);
        for (var k = 0; k < i; k++)
        {
            above[k] = _upper[(k * _stride) + i];
        }

        var upper = _upper.AsSpan(i * _stride, _stride);
        Rows.Combine(above, _upper.AsSpan(from), _stride, upper[from..]);
        var scale = 1 / Math.Sqrt(row[i] - upper[i]);
        if (!double.IsNormal(scale))
        {
            return false;
        }

        for (var j = from; j < _stride; j++)
        {
            upper[j] = (row[j] - upper[j]) * scale;
        }

        var inverse = _inverse.AsSpan(i * _stride, from + Rows.Block);
        Rows.Combine(above, _inverse, _stride, inverse);
        for (var j = 0; j < i; j++)
        {
            inverse[j] *= -scale;
        }

        inverse[i] = scale;
        return true;
    }

    /// <summary>L⁻¹·y, whose squares sum to yᵀ·K⁻¹·y.</summary>
    public double[] Whiten(double[] values)
    {
        var whitened = new double[_size];
        for (var i = 0; i < _size; i++)
        {
            whitened[i] = VectorSums.Dot(_inverse.AsSpan(i * _stride, i + 1), values);
        }

        return whitened;
    }

    /// <summary>K⁻¹·y, padded with zeros, from the result of <see cref="Whiten"/>.</summary>
    public double[] Solve(double[] whitened)
    {
        var solution = new double[_stride];
        Rows.Combine(whitened, _inverse, _stride, solution);
        return solution;
    }

    /// <summary>Row i of K⁻¹, padded, from the diagonal's block on.</summary>
    public void InverseRow(int i, Span<double> row)
    {
        for (var k = i; k < _size; k++)
        {
            _column[k] = _inverse[(k * _stride) + i];
        }

        var from = Rows.BlockOf(i);
        Rows.Combine(_column.AsSpan(i), _inverse.AsSpan((i * _stride) + from), _stride, row[from..]);
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_upper);
        ArrayPool<double>.Shared.Return(_inverse);
    }
}
