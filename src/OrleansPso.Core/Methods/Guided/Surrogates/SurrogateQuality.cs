using OrleansPso.Core.Results;

namespace OrleansPso.Core.Methods.Guided.Surrogates;

/// <summary>A fading mean of Kendall's τ between what the surrogate predicted for new results and what they were.</summary>
internal readonly record struct SurrogateQuality(double Correlation)
{
    private const double InitialCorrelation = 0.5;
    private const double NoTrustAt = 0.3;
    private const double FullTrustAt = 0.85;
    private const double FadingPerResult = 0.05;

    // Enough pairs for a large swarm, without comparing all of them.
    private const int MostCompared = 64;

    public static SurrogateQuality Initial => new(InitialCorrelation);

    /// <summary>How far to rely on the surrogate, from 0 to 1.</summary>
    public double Trust => Math.Clamp((Correlation - NoTrustAt) / (FullTrustAt - NoTrustAt), 0, 1);

    /// <summary>The surrogate must not have been fitted to these results.</summary>
    public SurrogateQuality After(Surrogate surrogate, IReadOnlyList<Observation> results)
    {
        var judged = results.Take(MostCompared).Select(result => (Actual: result.Fitness, Expected: surrogate.Predict(result.Position))).ToArray();
        var (order, agreement, pairs) = (Observation.BestFirst, 0.0, 0);
        for (var i = 0; i < judged.Length; i++)
        {
            for (var j = 0; j < i; j++, pairs++)
            {
                agreement += order.Compare(judged[i].Actual, judged[j].Actual) * order.Compare(judged[i].Expected, judged[j].Expected);
            }
        }

        return pairs == 0 ? this : new(Correlation + (Math.Min(1, FadingPerResult * judged.Length) * ((agreement / pairs) - Correlation)));
    }
}
