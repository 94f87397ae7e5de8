using OrleansPso.Problems.Model;

namespace OrleansPso.Server.Protocol;

/// <summary>An <see cref="Evaluation"/> between silos. The project that defines it knows nothing of Orleans.</summary>
[GenerateSerializer, Alias("pso.evaluation")]
internal record struct EvaluationSurrogate(
    int Status, double Value, double Violation, double[]? Constraints, string? Outputs, string? Error, string? KeptDirectory, double[]? Goals, double[]? Residuals);

[RegisterConverter]
internal sealed class EvaluationConverter : IConverter<Evaluation, EvaluationSurrogate>
{
    public Evaluation ConvertFromSurrogate(in EvaluationSurrogate surrogate) =>
        new((EvaluationStatus)surrogate.Status, surrogate.Value, surrogate.Violation, surrogate.Constraints, surrogate.Outputs, surrogate.Error, surrogate.KeptDirectory)
        {
            Goals = surrogate.Goals,
            Residuals = surrogate.Residuals,
        };

    public EvaluationSurrogate ConvertToSurrogate(in Evaluation value) =>
        new((int)value.Status, value.Value, value.Violation, value.Constraints, value.Outputs, value.Error, value.KeptDirectory, value.Goals, value.Residuals);
}
