using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Files;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;
using OrleansPso.Problems.Variables;

namespace OrleansPso.Problems.Parsing.Starts;

/// <summary>An evaluation of an earlier run, in the variables of today's problem.</summary>
/// <param name="Point">With NaN for what it does not give. Null if it has a choice that is no longer one, or an array of another length.</param>
/// <param name="Value">As that run scored it; NaN if it failed.</param>
/// <param name="Outputs">What its program gave.</param>
/// <param name="Dropped">Its variables that today's problem lacks, with their values as text.</param>
internal sealed record ExportedResult(double[]? Point, double Value, JsonObject Outputs, KeyValuePair<string, string>[] Dropped)
{
    /// <summary>The stored evaluation, if today's problem would score its outputs just the same.</summary>
    public Evaluation? ScoredAlike { get; init; }

    public static ExportedResult Failure => new(null, double.NaN, [], []);

    /// <summary>The rows of an export in CSV or JSON Lines.</summary>
    /// <exception cref="ProblemException">It is neither.</exception>
    public static IEnumerable<ExportedResult> ReadAll(ProblemFile file, VariableTable variables, Action<string> tell)
    {
        var utf8 = TextDecoder.ToUtf8(file.Content);
        if (utf8.AsSpan(utf8.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0).TrimStart(" \t\r\n"u8) is [] or [(byte)'{', ..])
        {
            return ReadLines(file.Path, utf8, variables);
        }

        var table = new ExportedTable(file, variables);
        if (table.OutputNames.Count > 0)
        {
            tell($"{file.Path}: these columns are read as outputs: {Wording.List(table.OutputNames)}. If one was a variable, the results depend on it.");
        }

        return table.Results;
    }

    /// <summary>From the JSON that results have of their variables.</summary>
    public static ExportedResult Of(VariableTable variables, JsonElement given, double value, JsonObject outputs) => new(
        Try(() => PointOf(variables, given)),
        value,
        outputs,
        [.. given.EnumerateObject().Where(member => variables.Find(member.Name) is null).Select(member => KeyValuePair.Create(member.Name, member.Value.GetRawText()))]);

    /// <summary>Null if the point does not fit the variables.</summary>
    public static double[]? Try(Func<double[]> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static IEnumerable<ExportedResult> ReadLines(string path, byte[] utf8, VariableTable variables)
    {
        using var reader = new StreamReader(new MemoryStream(utf8));
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return ReadLine(line, new Place(path, number), variables);
            }
        }
    }

    private static ExportedResult ReadLine(string line, Place place, VariableTable variables)
    {
        try
        {
            var row = JsonElement.Parse(line, new() { AllowDuplicateProperties = false });
            var outputs = row.TryGetProperty("outputs", out var given) ? JsonObject.Create(given) : null;
            return row.GetProperty("status").GetString() == "ok" ? Of(variables, row.GetProperty("variables"), row.GetProperty("value").GetDouble(), outputs ?? []) : Failure;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw place.Error("this is not a line of an export: one JSON object with variables, status and value");
        }
    }

    private static double[] PointOf(VariableTable variables, JsonElement given)
    {
        var point = StartValues.Undecided(variables);
        foreach (var member in given.EnumerateObject())
        {
            if (variables.Find(member.Name) is { } variable)
            {
                JsonElement[] values = member.Value.ValueKind == JsonValueKind.Array ? [.. member.Value.EnumerateArray()] : [member.Value];
                if (values.Length != variable.Length)
                {
                    throw new ArgumentException("It has another length.");
                }

                Array.ConvertAll(values, value => ValueOf(variable, value)).CopyTo(point, variable.Offset);
            }
        }

        return point;
    }

    private static double ValueOf(ProblemVariable variable, JsonElement value)
    {
        var number = value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;
        return variable.Choices is null ? number : StartValues.IndexOfChoice(variable, value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText(), () => number);
    }
}
