using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansPso.Core.Numerics;

internal static class VectorView
{
    /// <summary>The whole vectors at the start of an array, or none where the processor has no vectors. The rest is left to scalar code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(this double[] values) =>
        Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan()) : [];
}
