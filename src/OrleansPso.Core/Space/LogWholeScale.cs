namespace OrleansPso.Core.Space;

/// <summary>The coordinate is the natural logarithm of a number, and the value is the whole number nearest to that.</summary>
internal sealed class LogWholeScale(long min, long max) : Scale(min, max)
{
    private readonly WholeScale _whole = new(min, max);

    public override double Lower => Math.Log(_whole.Lower);

    public override double Upper => Math.Log(_whole.Upper);

    public override double Step => 1;

    public override double Count => _whole.Count;

    public override bool IsLogarithmic => true;

    // exp(log(x)) misses a large x by more than a half.
    public override double Decode(double coordinate) => coordinate >= Math.Log(Max) ? Max : _whole.Decode(Math.Exp(coordinate));

    public override double Encode(double value) => Math.Log(value);

    public override double Snap(double coordinate) => Encode(Decode(coordinate));

    public override double SpacingAt(double coordinate) => Math.Log(1 + (1 / Decode(coordinate)));
}
