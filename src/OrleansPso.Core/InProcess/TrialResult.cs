namespace OrleansPso;

/// <summary>
/// What an evaluation gives, whatever its shape: a value, several goals or residuals, with any constraints. A number converts to a value.
/// A number in it that is NaN or infinite fails the trial.
/// </summary>
public readonly struct TrialResult
{
    /// <summary>An evaluation that gave nothing, whatever the shape of the others.</summary>
    public static TrialResult Failed => double.NaN;

    /// <summary>The value, where there is one goal.</summary>
    public double? Value { get; init; }

    /// <summary>In place of a value: a number for each of the <see cref="OptimizerOptions.Goals"/>.</summary>
    public double[]? Goals { get; init; }

    /// <summary>In place of a value: the <see cref="OptimizerOptions.Residuals"/>.</summary>
    public double[]? Residuals { get; init; }

    /// <summary>The <see cref="OptimizerOptions.OutputConstraints"/>, each met at or below 0.</summary>
    public double[]? Constraints { get; init; }

    /// <summary>A value alone.</summary>
    public static implicit operator TrialResult(double value) => new() { Value = value };
}
