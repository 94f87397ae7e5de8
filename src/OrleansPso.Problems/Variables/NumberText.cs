using System.Globalization;

namespace OrleansPso.Problems.Variables;

/// <summary>How variables are written: the shortest text that reads back as the same number, in any locale.</summary>
internal static class NumberText
{
    /// <summary>A whole real keeps its <c>.0</c>, or C would divide it as an integer and Fortran would refuse it.</summary>
    public static string Real(double value)
    {
        var text = value.ToString(CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAny('.', 'E') || !double.IsFinite(value) ? text : text + ".0";
    }

    public static string Whole(double value) => ((long)value).ToString(CultureInfo.InvariantCulture);
}
