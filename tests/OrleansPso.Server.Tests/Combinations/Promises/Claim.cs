using System.Text;
using System.Text.Json;

namespace OrleansPso.Server.Tests;

/// <summary>What the product tells its user of one design: a row of an export, or a summary's <c>best</c>.</summary>
internal sealed class Claim(JsonElement json)
{
    public long Trial { get; } = json.GetProperty("trial").GetInt64();

    public string Point { get; } = NamedNumbers.Of(json.GetProperty("variables")).Key;

    public bool IsSuccess => json.GetProperty("value").ValueKind == JsonValueKind.Number;

    public double Value => json.GetProperty("value").GetDouble();

    public bool IsFeasible => json.GetProperty("feasible").GetBoolean();

    public NamedNumbers Outputs => field ??= NamedNumbers.Of(json.GetProperty("outputs"));

    /// <summary>Only of a row.</summary>
    public (long Iteration, int Particle) Move => (json.GetProperty("iteration").GetInt64(), json.GetProperty("particle").GetInt32());

    /// <summary>Only of the best.</summary>
    public bool IsImported => json.TryGetProperty("imported", out _);

    public JsonElement? Estimate => json.TryGetProperty("estimate", out var estimate) ? estimate : null;

    /// <summary>A row without where and when it was evaluated.</summary>
    public string History => $"{Trial} {Move} {Point} {json.GetProperty("value")}";

    public static List<Claim> InLines(byte[] export) =>
        [.. Encoding.UTF8.GetString(export).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => new Claim(JsonElement.Parse(line)))];

    public double[] GoalsIn(ProblemDraw draw) => draw.Goals.Count == 1 ? [Value] : [.. draw.Goals.Select(goal => Outputs[goal.Name][0])];
}
