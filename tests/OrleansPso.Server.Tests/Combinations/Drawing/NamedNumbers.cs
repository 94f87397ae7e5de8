using System.Globalization;
using System.Text.Json;

namespace OrleansPso.Server.Tests;

/// <summary>Variables or outputs, each as an array. A boolean is 0 or 1, and a choice is its place in <see cref="Choices"/>.</summary>
internal sealed class NamedNumbers() : SortedDictionary<string, double[]>(StringComparer.Ordinal)
{
    public static string[] Choices { get; } = ["steel", "brass", "tin"];

    /// <summary>Equal for equal numbers, however they were written.</summary>
    public string Key => string.Join(' ', this.Select(each => $"{each.Key}={string.Join(',', each.Value.Select(Text))}"));

    public static NamedNumbers Of(JsonElement json) => Of(json.EnumerateObject().Select(member => KeyValuePair.Create(member.Name, NumbersIn(member.Value))));

    public static NamedNumbers Of(IEnumerable<KeyValuePair<string, double[]>> members)
    {
        var named = new NamedNumbers();
        foreach (var (name, numbers) in members)
        {
            named.Add(name, numbers);
        }

        return named;
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    public static string Text(double number) => (number + 0.0).ToString(CultureInfo.InvariantCulture);

    private static double[] NumbersIn(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => [.. value.EnumerateArray().SelectMany(NumbersIn)],
        JsonValueKind.True => [1],
        JsonValueKind.False => [0],
        JsonValueKind.String => [Array.IndexOf(Choices, value.GetString())],
        JsonValueKind.Null => [double.NaN],
        _ => [value.GetDouble()],
    };
}
