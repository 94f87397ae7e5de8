namespace OrleansPso.Core.Space;

/// <summary>The value is the nearest whole number. Coordinates reach half a unit past each end, so the ends are as wide as the middle.</summary>
internal sealed class WholeScale(long min, long max) : Scale(min, max)
{
    public override double Lower => Min == Max ? Min : Min - 0.5;

    public override double Upper => Min == Max ? Max : Max + 0.5;

    public override double Step => 1;

    public override double Count => Max - Min + 1;

    public override double Decode(double coordinate) => Math.Clamp(Math.Floor(coordinate + 0.5), Min, Max) + 0.0;

    public override double Encode(double value) => value + 0.0;
}
