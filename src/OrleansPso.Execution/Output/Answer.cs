using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OrleansPso.Problems.Model;

namespace OrleansPso.Execution.Output;

/// <summary>The one line in which a program gives its result: a number, or a JSON object of outputs.</summary>
internal static partial class Answer
{
    /// <summary>Valid JSON, and too large for any double.</summary>
    public const string Infinity = "1e999";

    /// <summary>Whether a line is meant as an answer, good or bad, rather than as a message for people.</summary>
    public static bool Resembles(ReadOnlySpan<char> line) =>
        ObjectStart().IsMatch(line) || line is "null" or "None" || OutputNumber.TryParse(line, out _) || OutputNumber.IsAmbiguous(line);

    public static JsonElement Of(double value) => Of(new JsonObject { [ObjectiveSpec.ValueName] = value });

    public static JsonElement Of(JsonObject outputs) => JsonElement.Parse(outputs.ToJsonString());

    /// <summary>The outputs on a line, where a bare number is the one named <c>value</c>.</summary>
    /// <param name="line">Without space around it.</param>
    /// <param name="what">The subject of an error, such as "The last line of stdout".</param>
    public static JsonElement Parse(string line, string what)
    {
        if (line is "}" or "},")
        {
            throw new EvaluationFailedException($"{what} is '{line}'. Print the JSON object on one line.");
        }

        if (!line.StartsWith('{'))
        {
            return Of(OutputNumber.Parse(line, what));
        }

        try
        {
            // Python writes NaN and Infinity bare. That is not JSON, yet harmless in an output that nothing uses.
            var json = StringOrNotFinite().Replace(line, match => match.Value switch
            {
                ['"', ..] and var text => text,
                [.., 'n' or 'N'] => "null",
                var infinity => infinity[0] == '-' ? $"-{Infinity}" : Infinity,
            });

            // Writing it out once refuses what the reader lets through, such as half a surrogate pair.
            return Of(JsonNode.Parse(json, documentOptions: new() { AllowTrailingCommas = true, AllowDuplicateProperties = false, MaxDepth = 32 })!.AsObject());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new EvaluationFailedException($"{what} is {Excerpt.Quote(line)}, which is not valid JSON: {Excerpt.Start(error.Message, 200)}");
        }
    }

    /// <summary>A part of an answer as it is stored. Not every reader of JSON takes a number that overflows.</summary>
    public static string WithoutInfinities(string json) =>
        json.Contains(Infinity, StringComparison.Ordinal) ? StringOrInfinity().Replace(json, match => match.Value[0] == '"' ? match.Value : "null") : json;

    [GeneratedRegex($$"""
        "(?>[^"\\]+|\\.)*"?|-?(?<![0-9.]){{Infinity}}\b
        """)]
    private static partial Regex StringOrInfinity();

    [GeneratedRegex("""\A\{\s*["}]""")]
    private static partial Regex ObjectStart();

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|-?\b(?i:nan|infinity|inf)\b
        """, RegexOptions.CultureInvariant)]
    private static partial Regex StringOrNotFinite();
}
