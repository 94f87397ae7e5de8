using System.Text.Json;
using OrleansPso.Problems.Text;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The members of a run's totals that say more of its answer than one result does.</summary>
internal static class AnswerJson
{
    public static void Write(Utf8JsonWriter json, RunProgress progress)
    {
        json.WritePropertyName("estimates");
        json.WriteArray(progress.Estimates, estimate => WriteEstimate(json, estimate));
        if (progress.Front is not { } front)
        {
            return;
        }

        json.WriteStartObject("front");
        json.WriteNumber("size", front.Size);
        json.WriteNumber("hypervolume", front.Hypervolume);
        json.WritePropertyName("extremes");
        json.WriteArray(front.Extremes, extreme => WriteExtreme(json, extreme));
        json.WritePropertyName("means");
        json.WriteArray(front.Means, trials => json.WriteArray(trials, json.WriteNumberValue));
        json.WriteEndObject();
    }

    public static Estimate ReadEstimate(JsonElement json)
    {
        double[] interval = ReadNumbers(json, "interval") is [var lower, var upper] ? [lower, upper] : [double.NaN, double.NaN];
        return new(json.GetProperty("count").GetInt32(), interval[0], interval[1], json.GetProperty("feasible").GetBoolean());
    }

    public static FrontSummary ReadFront(JsonElement json)
    {
        var extremes = json.GetProperty("extremes").EnumerateArray().Select(each => new FrontSummary.Extreme(ReadNumbers(each, "point"), ReadNumbers(each, "goals")));
        return new(json.GetProperty("size").GetInt32(), json.GetProperty("hypervolume").GetDouble(), [.. extremes])
        {
            Means = [.. json.GetProperty("means").EnumerateArray().Select(trials => trials.EnumerateArray().Select(trial => trial.GetInt64()).ToArray())],
        };
    }

    private static void WriteEstimate(Utf8JsonWriter json, Estimate estimate)
    {
        json.WriteStartObject();
        json.WriteNumber("count", estimate.Count);
        WriteNumbers(json, "interval", estimate.Count > 1 ? [estimate.Lower, estimate.Upper] : []);
        json.WriteBoolean("feasible", estimate.IsFeasible);
        json.WriteEndObject();
    }

    private static void WriteExtreme(Utf8JsonWriter json, FrontSummary.Extreme extreme)
    {
        json.WriteStartObject();
        WriteNumbers(json, "point", extreme.Point);
        WriteNumbers(json, "goals", extreme.Goals);
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, double[] numbers)
    {
        json.WritePropertyName(name);
        json.WriteArray(numbers, json.WriteNumberValue);
    }

    private static double[] ReadNumbers(JsonElement json, string name) => [.. json.GetProperty(name).EnumerateArray().Select(number => number.GetDouble())];
}
