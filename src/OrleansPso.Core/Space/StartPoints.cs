using static System.FormattableString;

namespace OrleansPso.Core.Space;

/// <summary>Points that the user already knows. In a start, NaN stands for a value that is left to be drawn.</summary>
internal static class StartPoints
{
    // As a share of one step: 0.1 + 0.2 from a spreadsheet means 0.3.
    private const double StepTolerance = 1e-6;

    /// <summary>A copy of the start as it will be evaluated. Throws <see cref="ArgumentException"/> if it is not in the space.</summary>
    public static double[] CheckStart(this SearchSpace space, ReadOnlySpan<double> start)
    {
        if (start.Length != space.Dimensions)
        {
            throw new ArgumentException($"A start point needs {space.Dimensions} values, but has {start.Length}.");
        }

        var values = start.ToArray();
        for (var v = 0; v < space.Variables.Count; v++)
        {
            space.Variables[v].CheckStart(values.AsSpan(space.OffsetOf(v), space.Variables[v].Length));
        }

        return values;
    }

    /// <summary>Checks one variable's part of a start, and rounds away the noise on stepped values in place.</summary>
    public static void CheckStart(this Variable variable, Span<double> values)
    {
        if (variable.Kind == VariableKind.Permutation && values.ContainsAnyExcept(double.NaN) && !Ranks.IsPermutation(values))
        {
            throw new ArgumentException($"The start for '{variable.Name}' must hold each of 0 to {variable.Length - 1} exactly once.");
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                values[i] = CheckValue(variable.ElementAt(i).Scale, values[i], variable.IsArray ? $"{variable.Name}[{i}]" : variable.Name);
            }
        }
    }

    /// <summary>An evaluated point as this space holds it. Null if it is outside, or has NaN for a value that could vary and is active.</summary>
    public static double[]? Fit(this SearchSpace space, ReadOnlySpan<double> evaluated)
    {
        double[] given;
        try
        {
            given = space.CheckStart(evaluated);
        }
        catch (ArgumentException)
        {
            return null;
        }

        var (position, point) = (new double[given.Length], new double[given.Length]);
        space.PlaceStart(given, position, point);
        var active = space.Conditions?.Masked(point) ?? point;
        return given.Where((value, d) => double.IsNaN(value) && !double.IsNaN(active[d]) && space.VariableAt(d).Kind != VariableKind.Fixed).Any() ? null : point;
    }

    /// <summary>Lays a checked start over a drawn position, and gives the point with the start's values exactly as they are.</summary>
    public static void PlaceStart(this SearchSpace space, ReadOnlySpan<double> start, Span<double> position, Span<double> point)
    {
        space.DecodeAsActive(position, point);
        for (var d = 0; d < start.Length; d++)
        {
            if (!double.IsNaN(start[d]))
            {
                position[d] = space.VariableAt(d).Scale.Encode(start[d]);
                point[d] = start[d];
            }
        }

        space.Conditions?.ResetInactive(point);
    }

    private static double CheckValue(Scale scale, double value, string name)
    {
        value = scale.AsSeen(value);
        var slack = StepTolerance * Math.Min(scale.Step, scale.Max - scale.Min);
        if (value < scale.Min - slack || value > scale.Max + slack)
        {
            throw new ArgumentException(Invariant($"The start for '{name}' is {value}, outside its bounds of {scale.Min} to {scale.Max}."));
        }

        var nearest = scale.Step > 0 ? scale.Decode(scale.Encode(value)) : value + 0.0;
        var rule = scale is ListScale ? "that is not among its values" : Invariant($"its values go from {scale.Min} in steps of {scale.Step}");
        return Math.Abs(value - nearest) <= slack
            ? nearest
            : throw new ArgumentException(Invariant($"The start for '{name}' is {value}, but {rule}: the nearest is {nearest}."));
    }
}
