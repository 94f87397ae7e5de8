using System.Globalization;
using System.Numerics;

namespace OrleansPso.Core.Space;

/// <summary>The coordinate counts steps from the minimum. Values are summed as the decimals that the user wrote, and rounded once.</summary>
internal sealed class StepScale : Scale
{
    // A step such as 1/7 is written a little too long, and must still reach the maximum.
    private const long StepSlack = 1_000_000_000;
    private const long LargestExactInteger = 1L << 53;
    private const int LargestExactPowerOfTen = 22;

    // Value k is (_first + k·_step)·10^_exponent.
    private readonly BigInteger _first;
    private readonly BigInteger _step;
    private readonly int _exponent;
    private readonly WholeScale _steps;

    // Where both sides of a division are exact doubles, it rounds as parsing the decimal would, and much faster.
    private readonly (long First, long Step, double Divisor)? _fraction;

    public StepScale(double min, double max, double step)
        : base(min, max)
    {
        (BigInteger Digits, int Exponent)[] decimals = [ToDecimal(min), ToDecimal(max), ToDecimal(step)];
        _exponent = Math.Min(0, decimals.Min(number => number.Exponent));
        var whole = Array.ConvertAll(decimals, number => number.Digits * BigInteger.Pow(10, number.Exponent - _exponent));
        (_first, _step, Step) = (whole[0], whole[2], step);
        _steps = new WholeScale(0, (long)((whole[1] - _first + (_step / StepSlack)) / _step));
        if (-_exponent <= LargestExactPowerOfTen && whole.All(number => BigInteger.Abs(number) < LargestExactInteger))
        {
            _fraction = ((long)_first, (long)_step, Parse(1, -_exponent));
        }
    }

    public override double Lower => _steps.Lower;

    public override double Upper => _steps.Upper;

    public override double Step { get; }

    public override double Count => _steps.Count;

    public override double Decode(double coordinate)
    {
        var steps = (long)_steps.Decode(coordinate);
        var value = _fraction is var (first, step, divisor) ? (first + (steps * step)) / divisor : Parse(_first + (steps * _step), _exponent);
        return Math.Min(value, Max);
    }

    public override double Encode(double value) => _steps.Decode((value - Min) / Step);

    private static double Parse(BigInteger digits, int exponent) =>
        double.Parse(FormattableString.Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture);

    /// <summary>The shortest decimal that reads back as the number.</summary>
    private static (BigInteger Digits, int Exponent) ToDecimal(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var halves = parts[0].Split('.');
        var decimalPlaces = halves.Length > 1 ? halves[1].Length : 0;
        return (BigInteger.Parse(string.Concat(halves), CultureInfo.InvariantCulture), exponent - decimalPlaces);
    }
}
