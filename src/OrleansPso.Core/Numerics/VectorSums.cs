using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OrleansPso.Core.Numerics;

/// <summary>
/// Sums that give the same bits on every processor. They always add in four lanes, which the runtime splits or emulates
/// where vectors are narrower, and use no fused or estimated instruction.
/// </summary>
internal static class VectorSums
{
    private const int Lanes = 4;

    private interface ITerm
    {
        static abstract Vector256<double> Of(Vector256<double> a, Vector256<double> b);
    }

    /// <summary>Σ a·b.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Sum<Product>(a, b);

    /// <summary>The squared distance between two vectors, to the precision of their own squared lengths.</summary>
    public static double SquaredGap(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Dot(a, a) + Dot(b, b) - (2 * Dot(a, b));

    public static double Length(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>Σ 100·(b − a²)² + (a − 1)².</summary>
    public static double Valleys(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Sum<Valley>(a, b);

    /// <summary>Σ 1 − cos 2πx.</summary>
    public static double Ripples(ReadOnlySpan<double> x) => Sum<Ripple>(x, x);

    private static double Sum<TTerm>(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where TTerm : struct, ITerm
    {
        b = b[..a.Length];
        var sum = Vector256<double>.Zero;
        var i = 0;
        for (; i <= a.Length - Lanes; i += Lanes)
        {
            sum += TTerm.Of(Load(a, i), Load(b, i));
        }

        if (i < a.Length)
        {
            var used = Vector256.LessThan(Vector256<double>.Indices, Vector256.Create((double)(a.Length - i)));
            sum += TTerm.Of(LoadRest(a[i..]), LoadRest(b[i..])) & used;
        }

        return sum[0] + sum[1] + (sum[2] + sum[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ReadOnlySpan<double> values, int start) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LoadRest(ReadOnlySpan<double> rest) =>
        Vector256.Create(rest[0], rest.Length > 1 ? rest[1] : 0, rest.Length > 2 ? rest[2] : 0, 0);

    private readonly struct Product : ITerm
    {
        public static Vector256<double> Of(Vector256<double> a, Vector256<double> b) => a * b;
    }

    private readonly struct Valley : ITerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<double> Of(Vector256<double> a, Vector256<double> b)
        {
            var (across, along) = (b - (a * a), a - Vector256<double>.One);
            return (100 * across * across) + (along * along);
        }
    }

    /// <summary>1 − cos 2πx = 2·sin² πr, with r the exact distance to the nearest whole number. Unlike the left side, it stays precise near 0.</summary>
    private readonly struct Ripple : ITerm
    {
        // The Taylor series of sin(t)/t in t², from t²⁰/21! down. On |t| ≤ π/2 the next term is below 1e-18.
        private static ReadOnlySpan<double> Series =>
        [
            1 / 51090942171709440000.0, -1 / 121645100408832000.0, 1 / 355687428096000.0, -1 / 1307674368000.0,
            1 / 6227020800.0, -1 / 39916800.0, 1 / 362880.0, -1 / 5040.0, 1 / 120.0, -1 / 6.0, 1,
        ];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<double> Of(Vector256<double> a, Vector256<double> b)
        {
            var angle = Math.PI * (a - Vector256.Round(a));
            var square = angle * angle;
            var ratio = Vector256<double>.Zero;
            foreach (var coefficient in Series)
            {
                ratio = (ratio * square) + Vector256.Create(coefficient);
            }

            return 2 * square * ratio * ratio;
        }
    }
}
