using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Expressions;

/// <summary>NaNs that carry their reason. A missing observation is passed over, while any other NaN must fail its evaluation.</summary>
internal static class Undefined
{
    private const long Quiet = 0x7FF8_0000_0000_0000;

    public static double Missing { get; } = BitConverter.Int64BitsToDouble(Quiet | 1);

    public static double OutsideSeries { get; } = BitConverter.Int64BitsToDouble(Quiet | 2);

    public static double Unordered { get; } = BitConverter.Int64BitsToDouble(Quiet | 3);

    public static bool IsMissing(double value) => Is(value, Missing);

    /// <summary>An operation's result, with the reason of an operand that made it undefined. Processors differ in which they keep.</summary>
    public static double Carry(double result, double left, double right) =>
        !double.IsNaN(result) ? result : IsMissing(right) ? right : double.IsNaN(left) ? left : double.IsNaN(right) ? right : result;

    /// <summary>The end of a sentence about a number that is not finite.</summary>
    public static string Describe(double value) =>
        IsMissing(value) ? "undefined, since the data that it needs are missing"
        : Is(value, OutsideSeries) ? "undefined, since interp was asked for a time before the start or past the end of its series, and does not extrapolate"
        : Is(value, Unordered) ? "undefined, since the times of the series that interp was given are not in order"
        : $"{Wording.Number(value)}, which is not a finite number";

    private static bool Is(double value, double reason) => (BitConverter.DoubleToInt64Bits(value) & long.MaxValue) == BitConverter.DoubleToInt64Bits(reason);
}
