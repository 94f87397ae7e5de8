using OrleansPso.Core.Trials;
using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Protocol;

/// <summary>An <see cref="Evaluation"/> between silos. The project that defines it knows nothing of Orleans.</summary>
[GenerateSerializer, Alias("pso.evaluation")]
internal record struct EvaluationSurrogate(
    int Status, double Value, double Violation, double[]? Constraints, string? Outputs, string? Error, string? KeptDirectory,
    double[]? Goals, double[]? Residuals, string? Sides, string? Fit, string[]? Notices);

[RegisterConverter]
internal sealed class EvaluationConverter : IConverter<Evaluation, EvaluationSurrogate>
{
    public Evaluation ConvertFromSurrogate(in EvaluationSurrogate surrogate) =>
        new((TrialState)surrogate.Status, surrogate.Value, surrogate.Violation, surrogate.Constraints, surrogate.Outputs, surrogate.Error, surrogate.KeptDirectory)
        {
            Goals = surrogate.Goals,
            Residuals = surrogate.Residuals,
            Sides = surrogate.Sides,
            Fit = surrogate.Fit,
            Notices = surrogate.Notices ?? [],
        };

    public EvaluationSurrogate ConvertToSurrogate(in Evaluation value) => new(
        (int)value.Status, value.Value, value.Violation, value.Constraints, value.Outputs, value.Error, value.KeptDirectory,
        value.Goals, value.Residuals, value.Sides, value.Fit, value.Notices.Count > 0 ? [.. value.Notices] : null);
}
