using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>The method for expensive objectives. docs/guided.md explains how its parts fit together.</summary>
internal sealed class GuidedMethod(GuidedParts parts = GuidedParts.All) : SwarmMethod
{
    /// <summary>The work of one refit grows with the cube of the dimensions.</summary>
    public const int MostDimensions = 500;

    // Six results make fifteen pairs, which is about the least by which the model can be judged.
    private const int FewestParticles = 6;
    private const int CustomaryParticles = 20;
    private const double FlightInertia = 0.4;
    private const double FlightCognitive = 1;
    private const double FlightSocial = 1.5;

    public override bool IsCostly => true;

    /// <summary>The swarm that needs the fewest evaluations: a small one, so that the model is refitted often.</summary>
    public static int LeanSwarm(int dimensions) => Math.Max(FewestParticles, 3 + (dimensions / 4));

    public override SwarmOptions Defaults(SwarmProblem problem) =>
        new() { Particles = ParticlesFor(problem), Inertia = FlightInertia, Cognitive = FlightCognitive, Social = FlightSocial };

    public override void Validate(SwarmProblem problem, SwarmSettings settings)
    {
        var dimensions = Layout.Of(problem.Space).Free.Length;
        Setting.Require(dimensions <= MostDimensions, "swarm.method", $"guided models at most {MostDimensions} dimensions, but the problem has {dimensions}");
    }

    public override MoveRule CreateRule(SwarmSetup setup) => CanModel(setup) ? new GuidedRule(setup, parts) : base.CreateRule(setup);

    public override Adaptation? CreateAdaptation(SwarmSetup setup) => CanModel(setup) ? new GuidedAdaptation(setup, parts) : null;

    private static bool CanModel(SwarmSetup setup) => Layout.Of(setup.Space).Ordered.Length > 0;

    /// <summary>Where iterations are what runs out, a lean swarm would only get less done.</summary>
    private static int ParticlesFor(SwarmProblem problem)
    {
        var lean = LeanSwarm(Layout.Of(problem.Space).Ordered.Length);
        var affordable = problem.Stop.Iterations is { } iterations ? Math.Ceiling((double)(problem.Stop.Evaluations ?? long.MaxValue) / iterations) : 0;
        return Math.Max(lean, (int)Math.Min(CustomaryParticles, affordable));
    }
}
