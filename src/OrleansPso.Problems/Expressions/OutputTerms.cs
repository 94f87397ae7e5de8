using System.Text.Json;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Expressions;

/// <summary>Lets an expression see the outputs of an evaluation, which are a JSON object.</summary>
internal static class OutputTerms
{
    /// <summary>An output by name; <c>a.b</c> also reaches into an object.</summary>
    public static Term? Find(JsonElement outputs, string name) => Locate(outputs, name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.String } text => Term.Of(text.GetString()!),
        { ValueKind: JsonValueKind.Array } array => Term.Of([.. array.EnumerateArray().Select(item => Number(item, name))]),
        { } number => Term.Of(Number(number, name)),
    };

    public static ExpressionException Missing(JsonElement outputs, string name)
    {
        var given = outputs.ValueKind == JsonValueKind.Object ? Wording.List(outputs.EnumerateObject().Select(output => output.Name)) : "";
        return new($"{Wording.Quote(name)} is neither a variable nor an output; the objective gave {(given.Length == 0 ? "no outputs" : given)}");
    }

    private static JsonElement? Locate(JsonElement outputs, string name) =>
        outputs.ValueKind != JsonValueKind.Object ? null
        : outputs.TryGetProperty(name, out var value) ? value
        : name.Split('.', 2) is [var head, var tail] && outputs.TryGetProperty(head, out var inner) ? Locate(inner, tail)
        : null;

    private static double Number(JsonElement value, string name) => value.ValueKind switch
    {
        JsonValueKind.Number when value.TryGetDouble(out var number) && double.IsFinite(number) => number,
        JsonValueKind.Number => throw new ExpressionException($"the output {Wording.Quote(name)} holds {(value.GetRawText()[0] == '-' ? "-" : "")}Infinity, which is not a finite number"),
        JsonValueKind.True => 1,
        JsonValueKind.False => 0,
        _ => throw new ExpressionException($"the output {Wording.Quote(name)} holds {Wording.Shorten(value.GetRawText())}, which is not a number"),
    };
}
