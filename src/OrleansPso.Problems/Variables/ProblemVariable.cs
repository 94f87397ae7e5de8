using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Variables;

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

        var needsWhole = format[0] is 'D' or 'd' or 'X' or 'x';
        CheckFormat(format, needsWhole);
        var number = choice?.Number ?? value;
        return needsWhole ? ((long)number).ToString(format, CultureInfo.InvariantCulture) : number.ToString(format, CultureInfo.InvariantCulture);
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

    private void CheckFormat(string format, bool needsWhole)
    {
        if (!NumberFormat().IsMatch(format))
        {
            throw new FormatException($"{Wording.Quote(format)} is not a number format; write F3 for 3 decimals, E3 for an exponent or G6 for 6 digits");
        }

        if (Choices?.Any(choice => choice.IsText) == true)
        {
            throw new FormatException($"{Wording.Quote(Name)} is text, which takes no number format");
        }

        if (needsWhole && !(Choices?.All(choice => double.IsInteger(choice.Number)) ?? IsWhole))
        {
            throw new FormatException($"the format {format} is for integers, and {Wording.Quote(Name)} is not one");
        }
    }

    // .NET takes any other text for a picture, and would turn Python's ".3f" into nonsense without a word.
    [GeneratedRegex(@"^([DEFGNRXdefgnrx][0-9]{0,2}|[0#]*\.?[0#]+([Ee][+-]?0+)?)$")]
    private static partial Regex NumberFormat();
}
