using System.Text.Json;
using OrleansPso.Execution.Output;
using OrleansPso.Problems.Errors;
using OrleansPso.Problems.Expressions;
using OrleansPso.Problems.Model;
using OrleansPso.Problems.Text;

namespace OrleansPso.Execution.Scoring;

/// <summary>What the journal keeps of an evaluation's outputs: those and the derived values, with a note in place of each long series.</summary>
internal sealed class StoredOutputs(Problem problem)
{
    public const int MostNumbers = 1000;
    private const string LeftOut = " numbers, not stored)";

    private readonly HashSet<string> _derivedNames = [.. problem.Derived.Select(derived => derived.Name)];

    /// <summary>The output named <c>value</c> is stored as an output only where a formula may want it again.</summary>
    private readonly bool _storesValue = !problem.Objective.TakesGivenValue
        || problem.Constraints.All.Any(constraint => constraint.Residual.OutputNames.Contains(ObjectiveSpec.ValueName));

    public static bool IsNote(string? text) => text?.EndsWith(LeftOut, StringComparison.Ordinal) == true;

    /// <summary>Null if there is nothing to keep. A derived value that can't be computed is null, and a notice says why.</summary>
    public string? Of(double[] point, JsonElement outputs, List<string> notices)
    {
        var text = JsonText.Write(json =>
        {
            json.WriteStartObject();
            foreach (var output in outputs.EnumerateObject().Where(output => (_storesValue || output.Name != ObjectiveSpec.ValueName) && !_derivedNames.Contains(output.Name)))
            {
                json.WritePropertyName(output.Name);
                WriteOutput(json, output.Value);
            }

            foreach (var (name, formula) in problem.Derived)
            {
                json.WritePropertyName(name);
                WriteDerived(json, Compute(name, formula, point, outputs, notices));
            }

            json.WriteEndObject();
        });
        return text == "{}" ? null : text;
    }

    private static string NoteFor(int count) => $"({Wording.Count(count)}{LeftOut}";

    private static int NumbersIn(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().Sum(NumbersIn),
        JsonValueKind.Object => value.EnumerateObject().Sum(member => NumbersIn(member.Value)),
        _ => 1,
    };

    private static (double[] Values, bool IsArray) Compute(string name, Formula formula, double[] point, JsonElement outputs, List<string> notices)
    {
        try
        {
            return formula.EvaluateAll(point, outputs);
        }
        catch (ExpressionException error)
        {
            notices.Add($"The derived value {Wording.Quote(name)} could not be computed: {error.Message}.");
            return ([double.NaN], false);
        }
    }

    private static void WriteDerived(Utf8JsonWriter json, (double[] Values, bool IsArray) derived)
    {
        if (!derived.IsArray)
        {
            json.WriteNumberOrNull(derived.Values[0]);
        }
        else if (derived.Values.Length > MostNumbers)
        {
            json.WriteStringValue(NoteFor(derived.Values.Length));
        }
        else
        {
            json.WriteStartArray();
            Array.ForEach(derived.Values, json.WriteNumberOrNull);
            json.WriteEndArray();
        }
    }

    private void WriteOutput(Utf8JsonWriter json, JsonElement value)
    {
        if (problem.HasSeries && NumbersIn(value) is > MostNumbers and var count)
        {
            json.WriteStringValue(NoteFor(count));
        }
        else
        {
            json.WriteRawValue(Answer.WithoutInfinities(value.GetRawText()), skipInputValidation: true);
        }
    }
}
