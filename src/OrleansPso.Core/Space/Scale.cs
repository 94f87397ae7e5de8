namespace OrleansPso.Core.Space;

/// <summary>Maps between one coordinate of a position and the value that the objective sees. No value is ever −0.</summary>
internal abstract class Scale(double min, double max)
{
    // Adding +0 turns −0 into 0 and leaves every other number alone.
    public double Min { get; } = min + 0.0;

    public double Max { get; } = max + 0.0;

    public abstract double Lower { get; }

    public abstract double Upper { get; }

    /// <summary>The least distance between neighboring values; 0 where they are continuous.</summary>
    public virtual double Step => 0;

    /// <summary>The number of distinct values.</summary>
    public virtual double Count => Min == Max ? 1 : double.PositiveInfinity;

    public virtual bool IsLogarithmic => false;

    /// <summary>A value that the user gives, with only the digits that would reach the objective.</summary>
    public virtual double AsSeen(double value) => value;

    /// <summary>The value at a coordinate. One outside the bounds gives the nearest end.</summary>
    public abstract double Decode(double coordinate);

    public abstract double Encode(double value);

    /// <summary>The coordinate of the value that the objective sees.</summary>
    public virtual double Snap(double coordinate) => Step == 0 ? coordinate : Lower == Upper ? Lower : Math.Clamp(Math.Floor(coordinate + 0.5), Lower + 0.5, Upper - 0.5);

    /// <summary>The distance from a value's coordinate to that of the next; 0 where values are continuous.</summary>
    public virtual double SpacingAt(double coordinate) => Step > 0 ? 1 : 0;
}
