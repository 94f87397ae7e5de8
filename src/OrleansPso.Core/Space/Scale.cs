namespace OrleansPso.Core.Space;

/// <summary>Maps between one coordinate of a position and the value that the objective sees. No value is ever −0.</summary>
internal abstract class Scale(double min, double max)
{
    // Adding +0 turns −0 into 0 and leaves every other number alone.
    public double Min { get; } = min + 0.0;

    public double Max { get; } = max + 0.0;

    public abstract double Lower { get; }

    public abstract double Upper { get; }

    /// <summary>The distance between neighboring values, whose coordinates are 1 apart; 0 where values are continuous.</summary>
    public virtual double Step => 0;

    /// <summary>The number of distinct values.</summary>
    public virtual double Count => Min == Max ? 1 : double.PositiveInfinity;

    /// <summary>The value at a coordinate. One outside the bounds gives the nearest end.</summary>
    public abstract double Decode(double coordinate);

    public abstract double Encode(double value);
}
