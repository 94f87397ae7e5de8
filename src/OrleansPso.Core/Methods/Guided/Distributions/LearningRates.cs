using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>The weights and rates of CMA-ES with negative weights (Hansen, "The CMA Evolution Strategy: A Tutorial") for one population.</summary>
internal sealed class LearningRates
{
    // Twice the customary damping: a surrogate's errors last from one generation to the next, and would pass for a trend.
    private const double DampingFactor = 2;

    /// <summary>The population is at least 4.</summary>
    public LearningRates(int rank, int population)
    {
        var raw = Enumerable.Range(1, population).Select(place => Math.Log((population + 1) / 2.0 / place)).ToArray();
        var (gains, losses) = (Array.FindAll(raw, weight => weight > 0), Array.FindAll(raw, weight => weight < 0));
        var selected = Selected = EffectiveCount(gains);
        StepPath = (selected + 2) / (rank + selected + 3);
        Damping = DampingFactor * (1 + StepPath + (2 * Math.Max(0, Math.Sqrt((selected - 1) / (rank + 1)) - 1)));
        CovariancePath = (4 + (selected / rank)) / (rank + 4 + (2 * selected / rank));
        RankOne = 2 / (((rank + 1.3) * (rank + 1.3)) + selected);
        RankMany = Math.Min(0.9 - RankOne, 2 * (selected - 1.75 + (1 / selected)) / (((rank + 2) * (rank + 2)) + selected));

        var keepsDefinite = (1 - RankOne - RankMany) / (rank * RankMany);
        var negative = Math.Min(keepsDefinite, Math.Min(1 + (RankOne / RankMany), 1 + (2 * EffectiveCount(losses) / (selected + 2))));
        var (gainScale, lossScale) = (1 / gains.Sum(), -negative / losses.Sum());
        Weights = Array.ConvertAll(raw, weight => weight * (weight > 0 ? gainScale : lossScale));
        Kept = 1 - RankOne - (RankMany * (1 - negative));
    }

    /// <summary>By place, the best first. Those of the better half sum to 1, and the rest are negative.</summary>
    public double[] Weights { get; }

    /// <summary>μ_eff: how many equal weights the positive ones amount to.</summary>
    public double Selected { get; }

    /// <summary>c_σ.</summary>
    public double StepPath { get; }

    /// <summary>d_σ.</summary>
    public double Damping { get; }

    /// <summary>c_c.</summary>
    public double CovariancePath { get; }

    /// <summary>c_1.</summary>
    public double RankOne { get; }

    /// <summary>c_μ.</summary>
    public double RankMany { get; }

    /// <summary>The share of the old covariance in the new.</summary>
    public double Kept { get; }

    private static double EffectiveCount(double[] weights) => weights.Sum() * weights.Sum() / VectorSums.Dot(weights, weights);
}
