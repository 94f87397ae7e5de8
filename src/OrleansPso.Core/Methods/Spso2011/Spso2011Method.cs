using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Spso2011;

/// <summary>Standard PSO 2011 (Clerc 2012; Zambrano-Bigiarini, Clerc and Rojas 2013).</summary>
internal sealed class Spso2011Method : SwarmMethod
{
    private const double Ln2 = 0.6931471805599453;

    public override double Rebound => 0.5;

    public override SwarmOptions Defaults(SwarmProblem problem) => new()
    {
        Particles = 40,
        Topology = new LastingLinks(),
        Inertia = 1 / (2 * Ln2),
        Cognitive = 0.5 + Ln2,
        Social = 0.5 + Ln2,
    };

    public override void Validate(SwarmProblem problem, SwarmSettings settings) =>
        Setting.Require(problem.Options.Randomness is null, "swarm.randomness", $"does not apply to spso2011, which draws a point in a hypersphere in place of r1 and r2");

    public override MoveRule CreateRule(SwarmSetup setup) => new HypersphereRule(setup);

    public override Adaptation CreateAdaptation(SwarmSetup setup) => new Relinking();

    /// <summary>Links are drawn anew after an iteration that did not improve the best.</summary>
    private sealed class Relinking : Adaptation
    {
        public override double[] Start(int swarmSize) => [0];

        public override void EndIteration(StepParameters parameters, ReadOnlySpan<ParticleState?> swarm, bool improved) =>
            parameters.Adapted[LastingLinks.Drawn] = improved ? parameters.Adapted[LastingLinks.Drawn] : parameters.Iteration;
    }
}
