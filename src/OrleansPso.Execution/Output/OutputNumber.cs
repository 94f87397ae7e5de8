using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Output;

/// <summary>Reads a number as simulators print them, whatever the locale.</summary>
internal static partial class OutputNumber
{
    /// <summary>NaN and infinities count as numbers here.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        text = text.Trim().TrimStart('\uFEFF');
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        {
            return true;
        }

        if (NotFinite().IsMatch(text))
        {
            number = text.Contains("inf", StringComparison.OrdinalIgnoreCase) ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity) : double.NaN;
            return true;
        }

        return FortranNumber.TryParse(text, out number);
    }

    /// <summary>A finite number, or a failure that says what is wrong.</summary>
    /// <param name="text">What the program printed.</param>
    /// <param name="what">The subject of the error, such as "The output 'gain'".</param>
    public static double Parse(string text, string what)
    {
        var isNumber = TryParse(text, out var number);
        if (isNumber && double.IsFinite(number))
        {
            return number;
        }

        var fault = isNumber ? "not a finite number"
            : IsAmbiguous(text) ? "ambiguous: a comma may be a decimal mark or may group thousands. Print it with a decimal point and no grouping"
            : "not a number";
        throw new EvaluationFailedException($"{what} is {Excerpt.Quote(text)}, which is {fault}.");
    }

    public static bool IsAmbiguous(ReadOnlySpan<char> text) => WithComma().IsMatch(text.Trim());

    [GeneratedRegex(@"\A[+-]?(inf|nan\(\w*\)|1\.#(INF|IND|QNAN)0*)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotFinite();

    [GeneratedRegex(@"\A[+-]?[0-9.]*,[0-9][0-9.,]*([EeDd][+-]?[0-9]+)?\z")]
    private static partial Regex WithComma();
}
