using System.Text.Json;

namespace OrleansPso.Problems.Model;

/// <summary>A fit as the run's page draws it, thinned to a bounded size. Its JSON is stored, so the names are part of the format.</summary>
/// <param name="Series">Each simulated series with the observed one that it is compared with.</param>
/// <param name="Residuals">Null unless the problem has residuals.</param>
internal sealed record FitChart(FitChart.Curve[] Series, FitChart.Curve? Residuals)
{
    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);

    /// <summary>A value is null where it is missing.</summary>
    /// <param name="Name">Of what is drawn.</param>
    /// <param name="Axis">Of what it is drawn against.</param>
    /// <param name="HoldsDates">Whether that is days since 1970.</param>
    /// <param name="Count">How many points there were before thinning.</param>
    /// <param name="X">Rising.</param>
    /// <param name="Y">The simulated values, or the residuals.</param>
    /// <param name="Observed">Null for residuals.</param>
    public sealed record Curve(string Name, string Axis, bool HoldsDates, int Count, double[] X, float?[] Y, float?[]? Observed);
}
