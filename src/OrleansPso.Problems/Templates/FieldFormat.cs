using System.Globalization;
using System.Text.RegularExpressions;
using OrleansPso.Core.Space;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Templates;

/// <summary>How a placeholder writes its value: a .NET format such as <c>F3</c> or a C one such as <c>10.3f</c>, and a width.</summary>
internal sealed partial record FieldFormat
{
    private const int UsualDigits = 6;
    private const int MostDigits = 17;

    // As .NET writes it, and what C does beyond that.
    private string? _number;
    private bool _hasShortExponent;
    private bool _padsWithZeros;
    private string _plus = "";
    private bool _alignsLeft;

    public static FieldFormat Plain { get; } = new();

    /// <summary>0 for none.</summary>
    public int Width { get; private init; }

    public bool NeedsNumber => _number is not null;

    public bool NeedsWholeNumber => _number is ['D' or 'd' or 'X' or 'x', ..];

    /// <summary>Whether a real may lose digits.</summary>
    public bool Rounds => _number is null ? Width > 0 : _number is not (['R' or 'r', ..] or "G" or "g");

    /// <param name="width">What follows the comma; negative to align left.</param>
    /// <param name="format">What follows the colon.</param>
    /// <exception cref="FormatException">It is no format.</exception>
    public static FieldFormat Parse(string? width, string? format)
    {
        var sized = new FieldFormat { Width = WidthOf(width?.TrimStart('-')), _alignsLeft = width?[0] == '-' };
        if (format is null || DotNetFormat().IsMatch(format))
        {
            return sized with { _number = format };
        }

        if (CFormat().Match(format) is not { Success: true, Groups: var parts })
        {
            throw new FormatException($"{Wording.Quote(format)} is not a number format; write F3 for 3 decimals, E3 for an exponent, G6 for 6 digits, or 10.3f for a width too");
        }

        var (type, align) = (parts["type"].Value[0], parts["align"].Value);
        return new()
        {
            Width = Math.Max(sized.Width, parts["width"].Success ? WidthOf(parts["width"].Value) : 0),
            _number = type == 's' ? null : type == 'd' ? "d" : $"{type}{(parts["digits"].Success ? parts["digits"].Value : UsualDigits)}",
            _hasShortExponent = true,
            _padsWithZeros = parts["zero"].Success,
            _plus = parts["plus"].Value,
            _alignsLeft = sized._alignsLeft || align is "<" or "-" || (type == 's' && align == ""),
        };
    }

    /// <exception cref="FormatException">It is too wide for its field, or must be whole and is not.</exception>
    public string Write(double value, bool isWhole)
    {
        if (NeedsWholeNumber && !(double.IsInteger(value) && Math.Abs(value) <= SpaceLimits.WholeNumber))
        {
            throw new FormatException($"its format is for integers, and {Wording.Number(value)} is not one");
        }

        var digits = Digits(value, isWhole);
        var (sign, magnitude) = digits[0] == '-' ? ("-", digits[1..]) : (_plus, digits);
        return Pad(sign + (_padsWithZeros ? magnitude.PadLeft(Math.Max(0, Width - sign.Length), '0') : magnitude));
    }

    /// <exception cref="FormatException">It is too wide for its field.</exception>
    public string Pad(string text) =>
        Width > 0 && text.Length > Width ? throw new FormatException($"{Wording.Quote(text)} needs {text.Length} characters, but the field has {Width}")
        : _alignsLeft ? text.PadRight(Width)
        : text.PadLeft(Width);

    /// <summary>The real that a program reads from the field.</summary>
    public double Round(double value) => Parse(Digits(value, isWhole: false));

    private static double Parse(string text) => double.Parse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    private static int WidthOf(string? digits) =>
        digits is null ? 0
        : int.TryParse(digits, CultureInfo.InvariantCulture, out var width) && width is > 0 and <= ProblemLimits.FieldWidth ? width
        : throw new FormatException($"a width must be from 1 to {ProblemLimits.FieldWidth}");

    // .NET takes any other text for a picture, and would turn it into nonsense without a word.
    [GeneratedRegex(@"^([DEFGNRXdefgnrx][0-9]{0,2}|[0#]*\.?[0#]+([Ee][+-]?0+)?)$")]
    private static partial Regex DotNetFormat();

    [GeneratedRegex(@"^%?(?<align>[<>-])?(?<plus>\+)?(?<zero>0)?(?<width>[1-9][0-9]*)?((\.(?<digits>[0-9]{1,2}))?(?<type>[fFeEgG])|(?<type>[ds]))$")]
    private static partial Regex CFormat();

    [GeneratedRegex("(?<=[Ee][+-])0(?=[0-9]{2}$)")]
    private static partial Regex ThirdExponentDigit();

    private string Digits(double value, bool isWhole)
    {
        if (_number is null)
        {
            var exact = isWhole ? NumberText.Whole(value) : NumberText.Real(value);
            return isWhole || Width == 0 || exact.Length <= Width ? exact : MostThatFit(value) ?? exact;
        }

        var text = NeedsWholeNumber ? ((long)value).ToString(_number, CultureInfo.InvariantCulture) : value.ToString(_number, CultureInfo.InvariantCulture);
        return _hasShortExponent ? ThirdExponentDigit().Replace(text, "") : text;
    }

    /// <summary>Always with a decimal point, or Fortran would put one where its own format says.</summary>
    private string? MostThatFit(double value)
    {
        return new[] { Fitting(Decimals, Math.Min(Width, 2 * MostDigits)), Fitting(WithExponent, Math.Min(Width, MostDigits - 1)) }
            .OfType<string>().MinBy(text => Math.Abs(Parse(text) - value));

        string? Fitting(Func<int, string> write, int most) => Enumerable.Range(0, most + 1).Reverse().Select(write).FirstOrDefault(text => text.Length <= Width);

        string Decimals(int count) => value.ToString($"F{count}", CultureInfo.InvariantCulture) + (count == 0 ? "." : "");

        string WithExponent(int count) => value.ToString($"E{count}", CultureInfo.InvariantCulture).Split('E') is [var mantissa, var exponent]
            ? FormattableString.Invariant($"{mantissa}{(count == 0 ? "." : "")}E{int.Parse(exponent, CultureInfo.InvariantCulture)}")
            : Decimals(count);
    }
}
