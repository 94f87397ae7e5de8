using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace OrleansPso.Core.Space;

/// <summary>Stands for a point in the cache: XXH128 of its doubles. Journals store it, so it must never change.</summary>
internal readonly record struct Fingerprint(ulong High, ulong Low)
{
    public static Fingerprint Of(ReadOnlySpan<double> point)
    {
        var hash = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(point));
        return new((ulong)(hash >> 64), (ulong)hash);
    }
}
