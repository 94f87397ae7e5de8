using OrleansPso.Core.Space;

namespace OrleansPso.Core.InProcess;

/// <summary>Reads a point by the names of its variables.</summary>
internal static class NamedValues
{
    /// <summary>None if the variable is inactive.</summary>
    public static double[] ValuesOf(this SearchSpace space, string variable, double[] point)
    {
        var index = IndexOf(space, variable);
        var values = (space.Conditions?.Masked(point) ?? point).AsSpan(space.OffsetOf(index), space.Variables[index].Length);
        return double.IsNaN(values[0]) ? [] : values.ToArray();
    }

    /// <summary>NaN if the variable is inactive.</summary>
    public static double ValueOf(this SearchSpace space, string variable, double[] point)
    {
        var length = space.Variables[IndexOf(space, variable)].Length;
        if (length > 1)
        {
            throw new ArgumentException($"The variable '{variable}' has {length} values: read them with ValuesOf.");
        }

        return space.ValuesOf(variable, point) is [var value] ? value : double.NaN;
    }

    private static int IndexOf(SearchSpace space, string variable)
    {
        for (var index = 0; index < space.Variables.Count; index++)
        {
            if (space.Variables[index].Name == variable)
            {
                return index;
            }
        }

        throw new ArgumentException($"There is no variable '{variable}'.");
    }
}
