using System.Text.Json;

namespace OrleansPso.Problems.Variables;

/// <summary>A variable as the user wrote it: the optimizer's <see cref="Variable"/>, and what its numbers stand for.</summary>
/// <param name="Variable">What the optimizer varies.</param>
/// <param name="Choices">If set, a point holds an index into these.</param>
/// <param name="IsWhole">Whether it is written without decimals.</param>
internal sealed record ProblemVariable(Variable Variable, IReadOnlyList<Choice>? Choices = null, bool IsWhole = false)
{
    public string Name => Variable.Name;

    public int Length => Variable.Length;

    public bool IsArray => Variable.IsArray;

    /// <summary>Where its scalars begin in a point.</summary>
    public int Offset { get; init; }

    public string Format(double value) => Choices?[(int)value].Text ?? (IsWhole ? NumberText.Whole(value) : NumberText.Real(value));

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
}
