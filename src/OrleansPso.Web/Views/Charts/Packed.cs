using System.Runtime.InteropServices;

namespace OrleansPso.Web.Views.Charts;

/// <summary>Numbers for the charts travel as bytes, which JSON writes in base64: exact, half the size of text, and NaN is allowed.</summary>
internal static class Packed
{
    public static byte[] Doubles(IEnumerable<double> values) => MemoryMarshal.AsBytes<double>([.. values]).ToArray();
}
