using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Space;

/// <summary>Small random changes to one variable of a position, each of the sort that suits its kind.</summary>
internal sealed class Mutations(SearchSpace space)
{
    // A real moves by a share of half its range from this up to 1, evenly over the orders of magnitude.
    private const double SmallestShare = 1e-6;

    /// <summary>The dimensions that have more than one value.</summary>
    public int[] Free { get; } = [.. Enumerable.Range(0, space.Dimensions).Where(d => space.Lower[d] < space.Upper[d])];

    /// <summary>Changes the value in one free dimension, and returns the scalars that may differ. A permutation must be valid, and stays so.</summary>
    public Range Apply(Span<double> position, int d, ref RandomStream random)
    {
        var variable = space.VariableAt(d);
        var scale = variable.Scale;
        switch (variable.Kind)
        {
            case VariableKind.Permutation:
                Reorderings.Mutate(position[space.ExtentAt(d)], ref random);
                return space.ExtentAt(d);
            case VariableKind.Choice or VariableKind.Boolean:
                position[d] = (scale.Decode(position[d]) + 1 + random.NextInt((int)scale.Count - 1)) % scale.Count;
                break;
            case VariableKind.Integer or VariableKind.Stepped:
                Step(position, d, random.NextInt(2) == 0 ? 1 : Math.Floor(Math.Pow(scale.Count / 2, random.NextDouble())), ref random);
                break;
            default:
                var distance = (scale.Upper - scale.Lower) / 2 * Math.Pow(SmallestShare, random.NextDouble());
                position[d] = Displace(scale, position[d], distance, ref random);
                break;
        }

        return d..(d + 1);
    }

    /// <summary>Moves an integer or a stepped variable so many values up or down.</summary>
    public void Step(Span<double> position, int d, double steps, ref RandomStream random)
    {
        var scale = space.VariableAt(d).Scale;
        var distance = Math.Min(steps * scale.SpacingAt(position[d]), (scale.Upper - scale.Lower) / 2);
        position[d] = Displace(scale, scale.Encode(scale.Decode(position[d])), distance, ref random);
    }

    /// <summary>The distance is at most half the range, so one of the two directions stays within the bounds.</summary>
    private static double Displace(Scale scale, double from, double distance, ref RandomStream random)
    {
        var up = from - distance < scale.Lower || (from + distance <= scale.Upper && random.NextInt(2) == 0);
        return up ? Math.Min(from + distance, scale.Upper) : from - distance;
    }
}
