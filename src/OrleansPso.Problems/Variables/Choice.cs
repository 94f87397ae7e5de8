using System.Globalization;
using System.Text.Json;

namespace OrleansPso.Problems.Variables;

/// <summary>One of the values that a variable may take: text, a number or a boolean.</summary>
/// <param name="Text">How it is written.</param>
/// <param name="Number">What it is worth in an expression; NaN for text.</param>
internal sealed record Choice(string Text, double Number)
{
    public static Choice False { get; } = new("false", 0);

    public static Choice True { get; } = new("true", 1);

    public bool IsText => double.IsNaN(Number);

    public bool IsBoolean => this == False || this == True;

    public static Choice Of(string text) => new(text, double.NaN);

    public static Choice Of(bool value) => value ? True : False;

    public static Choice Of(long value) => new(value.ToString(CultureInfo.InvariantCulture), value);

    public static Choice Of(double value) => new(NumberText.Real(value), value);

    public void WriteJson(Utf8JsonWriter writer)
    {
        if (IsText)
        {
            writer.WriteStringValue(Text);
        }
        else
        {
            writer.WriteRawValue(Text, skipInputValidation: true);
        }
    }
}
