namespace OrleansPso;

/// <summary>A point that has been evaluated before.</summary>
/// <param name="Point">The values of all variables, in their order.</param>
/// <param name="Value">What the objective gives there.</param>
/// <param name="Constraints">Its <see cref="OptimizerOptions.OutputConstraints"/>, if there are any.</param>
public sealed record KnownResult(double[] Point, double Value, double[]? Constraints = null)
{
    /// <summary>Its <see cref="OptimizerOptions.Residuals"/>, if they are known. Their squares must sum to the value.</summary>
    public double[]? Residuals { get; init; }

    /// <summary>Its <see cref="OptimizerOptions.Goals"/>, if there are several. The value is the first of them.</summary>
    public double[]? Goals { get; init; }
}
