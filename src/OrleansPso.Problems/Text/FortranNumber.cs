using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansPso.Problems.Text;

internal static partial class FortranNumber
{
    /// <summary>Reads 1.5D+03, and 1.5+103 where a three-digit exponent has pushed the letter out.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        number = double.NaN;
        return Pattern().IsMatch(text) && double.TryParse(Pattern().Replace(text.ToString(), "${mantissa}E${exponent}"), NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    [GeneratedRegex(@"\A(?<mantissa>[+-]?(?>[0-9]*\.?[0-9]*))([DdQq](?<exponent>[+-]?[0-9]+)|(?<=\.[0-9]+)(?<exponent>[+-][0-9]{3}))\z")]
    private static partial Regex Pattern();
}
