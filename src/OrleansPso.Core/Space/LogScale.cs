namespace OrleansPso.Core.Space;

/// <summary>The coordinate is the natural logarithm of the value.</summary>
internal sealed class LogScale(double min, double max) : Scale(min, max)
{
    public override double Lower { get; } = Math.Log(min);

    public override double Upper { get; } = Math.Log(max);

    public override bool IsLogarithmic => true;

    // exp(log(x)) may miss x by a few bits, on either side of a bound.
    public override double Decode(double coordinate) =>
        coordinate <= Lower ? Min : coordinate >= Upper ? Max : Math.Clamp(Math.Exp(coordinate), Min, Max);

    public override double Encode(double value) => Math.Log(value);
}
