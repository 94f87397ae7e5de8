using System.Text.Json;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Storage.Format;

/// <summary>The members of a run's totals that only noise and several goals bring.</summary>
internal static class AnswerJson
{
    public static void Write(Utf8JsonWriter json, RunProgress progress)
    {
        if (progress.Estimate is { } estimate)
        {
            json.WriteStartObject("estimate");
            json.WriteNumber("count", estimate.Count);
            WriteNumbers(json, "interval", estimate.Count > 1 ? [estimate.Lower, estimate.Upper] : []);
            json.WriteBoolean("feasible", estimate.IsFeasible);
            json.WriteEndObject();
        }

        if (progress.Front is { } front)
        {
            json.WriteStartObject("front");
            json.WriteNumber("size", front.Size);
            json.WriteNumber("hypervolume", front.Hypervolume);
            json.WriteStartArray("extremes");
            foreach (var (point, goals) in front.Extremes)
            {
                json.WriteStartObject();
                WriteNumbers(json, "point", point);
                WriteNumbers(json, "goals", goals);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }
    }

    public static Estimate ReadEstimate(JsonElement json)
    {
        var (lower, upper) = ReadNumbers(json, "interval") is [var low, var high] ? (low, high) : (double.NaN, double.NaN);
        return new(json.GetProperty("count").GetInt32(), lower, upper, json.GetProperty("feasible").GetBoolean());
    }

    public static FrontSummary ReadFront(JsonElement json) => new(
        json.GetProperty("size").GetInt32(),
        json.GetProperty("hypervolume").GetDouble(),
        [.. json.GetProperty("extremes").EnumerateArray().Select(each => new FrontSummary.Extreme(ReadNumbers(each, "point"), ReadNumbers(each, "goals")))]);

    private static void WriteNumbers(Utf8JsonWriter json, string name, double[] numbers)
    {
        json.WriteStartArray(name);
        Array.ForEach(numbers, json.WriteNumberValue);
        json.WriteEndArray();
    }

    private static double[] ReadNumbers(JsonElement json, string name) => [.. json.GetProperty(name).EnumerateArray().Select(number => number.GetDouble())];
}
