using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Methods.Adaptive;

/// <summary>Zhan, Zhang, Li and Chung 2009, in the form that pymoo runs.</summary>
internal sealed class AdaptiveMethod : SwarmMethod
{
    public override SwarmOptions Defaults(SwarmProblem problem) => new()
    {
        Particles = 25,
        Initialization = Initialization.LatinHypercube,
        Inertia = new AdaptedInertia(SpreadAdaptation.Inertia),
        Cognitive = new AdaptedFactor(SpreadAdaptation.Cognitive),
        Social = new AdaptedFactor(SpreadAdaptation.Social),
        MaxVelocity = 0.2,
    };

    public override MoveRule CreateRule(SwarmSetup setup) => new ElitistRule(setup);

    public override Adaptation CreateAdaptation(SwarmSetup setup) => new SpreadAdaptation(setup);

    public override bool ComparesPairs(SwarmSettings settings) => true;
}
