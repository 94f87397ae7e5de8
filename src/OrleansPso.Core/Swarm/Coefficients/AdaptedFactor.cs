using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>A learning factor that the method keeps at this place among its <see cref="StepParameters.Adapted"/> values.</summary>
internal sealed class AdaptedFactor(int place) : LearningFactor
{
    internal override double Weight(StepParameters parameters) => parameters.Adapted[place];
}
