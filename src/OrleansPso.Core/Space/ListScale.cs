namespace OrleansPso.Core.Space;

/// <summary>The coordinate counts places in a list of rising values.</summary>
internal sealed class ListScale(double[] values) : Scale(values[0], values[^1])
{
    private readonly WholeScale _places = new(0, values.Length - 1);

    public override double Lower => _places.Lower;

    public override double Upper => _places.Upper;

    public override double Step { get; } = values.Zip(values.Skip(1), (low, high) => high - low).DefaultIfEmpty(1).Min();

    public override double Count => values.Length;

    public override double Decode(double coordinate) => values[(int)_places.Decode(coordinate)] + 0.0;

    public override double Encode(double value)
    {
        var found = Array.BinarySearch(values, value);
        var above = Math.Min(found < 0 ? ~found : found, values.Length - 1);
        return above > 0 && value - values[above - 1] < values[above] - value ? above - 1 : above;
    }
}
