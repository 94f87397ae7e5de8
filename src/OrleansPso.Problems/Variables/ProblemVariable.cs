using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace OrleansPso.Problems;

/// <summary>A variable as the user wrote it: the optimizer's <see cref="Variable"/>, and what its numbers stand for.</summary>
/// <param name="Variable">What the optimizer varies.</param>
/// <param name="Choices">If set, a point holds an index into these.</param>
/// <param name="IsWhole">Whether it is written without decimals.</param>
internal sealed partial record ProblemVariable(Variable Variable, IReadOnlyList<Choice>? Choices = null, bool IsWhole = false)
{
    public string Name => Variable.Name;

    public int Length => Variable.Length;

    public bool IsArray => Variable.IsArray;

    /// <summary>Where its scalars begin in a point.</summary>
    public int Offset { get; init; }

    /// <exception cref="FormatException">The format doesn't suit this variable.</exception>
    public string Format(double value, string? format = null)
    {
        var choice = Choices?[(int)value];
        if (format is null)
        {
            return choice?.Text ?? (IsWhole ? NumberText.Whole(value) : NumberText.Real(value));
        }

        var number = choice?.Number ?? value;
        var needsWhole = format[0] is 'D' or 'd' or 'X' or 'x';
        var fault = !NumberFormat().IsMatch(format) ? $"{Wording.Quote(format)} is not a number format; write F3 for 3 decimals, E3 for an exponent or G6 for 6 digits"
            : Choices?.Any(other => other.IsText) == true ? $"{Wording.Quote(Name)} is text, which takes no number format"
            : needsWhole && !(Choices?.All(other => double.IsInteger(other.Number)) ?? IsWhole) ? $"the format {format} is for integers, and {Wording.Quote(Name)} is not one"
            : null;
        return fault is not null ? throw new FormatException(fault)
            : needsWhole ? ((long)number).ToString(format, CultureInfo.InvariantCulture)
            : number.ToString(format, CultureInfo.InvariantCulture);
    }

    public void WriteJson(Utf8JsonWriter writer, double value)
    {
        if (Choices is not null)
        {
            Choices[(int)value].WriteJson(writer);
        }
        else if (IsWhole)
        {
            writer.WriteNumberValue((long)value);
        }
        else if (double.IsInteger(value))
        {
            writer.WriteRawValue(NumberText.Real(value), skipInputValidation: true);
        }
        else
        {
            writer.WriteNumberValue(value);
        }
    }

    // .NET takes any other text for a picture, and would turn Python's ".3f" into nonsense without a word.
    [GeneratedRegex(@"^([DEFGNRXdefgnrx][0-9]{0,2}|[0#]*\.?[0#]+([Ee][+-]?0+)?)$")]
    private static partial Regex NumberFormat();
}
