using OrleansPso.Core.Numerics;

namespace OrleansPso.Core.Analysis;

/// <summary>The residuals at one point over its draws: their mean, and samples of their noise.</summary>
internal sealed class ResidualDraws
{
    private const int MostContrasts = 100;

    public int Count { get; private set; }

    /// <summary>Empty if there is no draw.</summary>
    public double[] First { get; private set; } = [];

    public double[] Mean { get; private set; } = [];

    /// <summary>Helmert contrasts of the first draws. They are uncorrelated with the mean and each other, and each scatters as one draw does.</summary>
    public List<double[]> Contrasts { get; } = [];

    /// <summary>Of one draw, summed over the residuals. It takes two draws.</summary>
    public double Variance => Contrasts.Average(contrast => VectorSums.Dot(contrast, contrast));

    public void Add(ReadOnlySpan<double> residuals)
    {
        if (Count == 0 && !residuals.IsEmpty)
        {
            First = residuals.ToArray();
            Mean = residuals.ToArray();
            Count = 1;
        }
        else if (Count > 0 && residuals.Length == Mean.Length)
        {
            Count++;
            var deviation = Rows.Difference(residuals, Mean);
            Rows.Add(1.0 / Count, deviation, Mean);
            if (Contrasts.Count < MostContrasts)
            {
                Contrasts.Add(Rows.Scaled(Math.Sqrt((Count - 1.0) / Count), deviation));
            }
        }
    }
}
