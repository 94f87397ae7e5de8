namespace OrleansPso.Core.Space;

/// <summary>The coordinate is the value. Rescaling it would cost the precision that doubles have near 0.</summary>
internal sealed class LinearScale(double min, double max) : Scale(min, max)
{
    public override double Lower => Min;

    public override double Upper => Max;

    public override double Decode(double coordinate) => Math.Clamp(coordinate, Min, Max) + 0.0;

    public override double Encode(double value) => value + 0.0;
}
