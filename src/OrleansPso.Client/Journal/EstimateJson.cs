using System.Text.Json;
using OrleansPso.Problems.Text;

namespace OrleansPso.Client.Journal;

/// <summary>Writes how well a mean is known, for statuses and exports.</summary>
internal static class EstimateJson
{
    /// <summary>The member <c>estimate</c>, if there are any. Its own interval is the value's, and with several goals each has one too.</summary>
    public static void Write(Utf8JsonWriter writer, IReadOnlyList<Estimate> estimates, IEnumerable<string> goalNames)
    {
        if (estimates is not [var first, ..])
        {
            return;
        }

        writer.WriteStartObject("estimate");
        writer.WriteNumber("count", first.Count);
        WriteInterval(writer, first);
        writer.WriteNumber("confidence", Estimate.Confidence);
        if (estimates.Count > 1)
        {
            writer.WriteStartObject("goals");
            foreach (var (name, estimate) in goalNames.Zip(estimates))
            {
                writer.WriteStartObject(name);
                WriteInterval(writer, estimate);
                writer.WriteEndObject();
            }

            writer.WriteEndObject();
        }

        writer.WriteEndObject();
    }

    private static void WriteInterval(Utf8JsonWriter writer, Estimate estimate)
    {
        writer.WritePropertyName("lower");
        writer.WriteNumberOrNull(estimate.Lower);
        writer.WritePropertyName("upper");
        writer.WriteNumberOrNull(estimate.Upper);
    }
}
