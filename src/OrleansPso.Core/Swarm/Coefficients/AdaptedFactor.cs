using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>A learning factor that the method's <see cref="Adaptation"/> publishes.</summary>
internal sealed class AdaptedFactor(Func<StepParameters, double> read) : LearningFactor
{
    public static LearningFactor Cognitive { get; } = new AdaptedFactor(parameters => parameters.Cognitive);

    public static LearningFactor Social { get; } = new AdaptedFactor(parameters => parameters.Social);

    internal override double Weight(StepParameters parameters) => read(parameters);
}
