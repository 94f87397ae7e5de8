namespace OrleansPso;

/// <summary>Small random changes to one variable of a position, each of the sort that suits its kind.</summary>
internal sealed class Mutations
{
    // A real moves by a share of its range from this up to 1, evenly over the orders of magnitude.
    private const double SmallestShare = 1e-6;

    private readonly SearchSpace _space;
    private readonly Range[] _extents;

    public Mutations(SearchSpace space)
    {
        _space = space;
        _extents = [.. space.Variables.SelectMany((variable, v) => Enumerable.Repeat(space.ExtentOf(v), variable.Length))];
        Free = [.. Enumerable.Range(0, space.Dimensions).Where(d => space.Lower[d] < space.Upper[d])];
    }

    /// <summary>The dimensions that have more than one value.</summary>
    public int[] Free { get; }

    /// <summary>Changes the value in one free dimension. A permutation must be valid, and stays so. Returns the scalars that may have changed.</summary>
    public Range Apply(Span<double> position, int d, ref RandomStream random)
    {
        var variable = _space.VariableAt(d);
        var scale = variable.Scale;
        switch (variable.Kind)
        {
            case VariableKind.Permutation:
                Reorderings.Mutate(position[_extents[d]], ref random);
                return _extents[d];
            case VariableKind.Choice or VariableKind.Boolean:
                position[d] = (scale.Decode(position[d]) + 1 + random.NextInt((int)scale.Count - 1)) % scale.Count;
                break;
            case VariableKind.Integer or VariableKind.Stepped:
                var steps = random.NextInt(2) == 0 ? 1 : Math.Floor(Math.Pow(scale.Count / 2, random.NextDouble()));
                position[d] = Displace(scale, scale.Encode(scale.Decode(position[d])), steps, ref random);
                break;
            default:
                position[d] = Displace(scale, position[d], (scale.Upper - scale.Lower) / 2 * Math.Pow(SmallestShare, random.NextDouble()), ref random);
                break;
        }

        return d..(d + 1);
    }

    /// <summary>Goes up or down by at most half the range, so one of the two is within the bounds.</summary>
    private static double Displace(Scale scale, double from, double distance, ref RandomStream random)
    {
        var up = from - distance < scale.Lower || (from + distance <= scale.Upper && random.NextInt(2) == 0);
        return up ? Math.Min(from + distance, scale.Upper) : from - distance;
    }
}
