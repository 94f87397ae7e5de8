namespace OrleansPso.Core.Analysis;

/// <summary>A result near a fit's best point.</summary>
/// <param name="Offset">From the best, as a share of each parameter's range.</param>
/// <param name="Residuals">Of one evaluation.</param>
internal sealed record ResidualSite(double[] Offset, double[] Residuals)
{
    /// <summary>The offset in units of the residuals: how far each parameter alone moves them.</summary>
    public double[] Move(double[] effects) => [.. Offset.Select((share, k) => share * effects[k])];
}
