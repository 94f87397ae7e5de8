using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.CmaEs;
using OrleansPso.Core.Methods.Guided.Cooperative;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Fronts;
using OrleansPso.Core.Methods.Guided.GaussNewton;
using OrleansPso.Core.Methods.Guided.Noise;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Methods.Guided.TrustRegions;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>The method for expensive objectives. docs/guided.md explains how its parts fit together.</summary>
internal sealed class GuidedMethod(GuidedParts parts = GuidedParts.All) : SwarmMethod
{
    /// <summary>The work of one refit grows with the cube of the dimensions.</summary>
    public const int MostDimensions = 500;

    private const int CustomaryParticles = 20;
    private const double FlightInertia = 0.4;
    private const double FlightCognitive = 1;
    private const double FlightSocial = 1.5;

    public override bool MakesSearches(SwarmProblem problem) => problem.Shape.HasSeveralGoals || Layout.Of(problem.Space).Ordered.Length > 0;

    public override SwarmOptions Defaults(SwarmProblem problem) =>
        new() { Particles = ParticlesFor(problem), Inertia = FlightInertia, Cognitive = FlightCognitive, Social = FlightSocial };

    public override void Validate(SwarmProblem problem, SwarmSettings settings)
    {
        var dimensions = Layout.Of(problem.Space).Free.Length;
        Setting.Require(dimensions <= MostDimensions || problem.Shape.HasSeveralGoals, "swarm.method", $"guided models at most {MostDimensions} dimensions, but the problem has {dimensions}");
    }

    public override MoveRule CreateRule(SwarmSetup setup) => setup.FitsModels ? new GuidedRule(setup) : base.CreateRule(setup);

    public override Allocator CreateAllocator(SwarmSetup setup, ParticleTable particles) =>
        !setup.FitsModels ? base.CreateAllocator(setup, particles)
        : setup.Shape.HasSeveralGoals ? new FrontAllocator(setup)
        : setup.Shape.IsNoisy ? new NoisyAllocator(setup)
        : new SearchAllocator(setup, parts);

    public override Neighborhood OpenNeighborhood(SwarmSetup setup, int number, Snapshot origin) => !setup.FitsModels
        ? base.OpenNeighborhood(setup, number, origin)
        : Search.Open(origin, plan => Create(setup, number, plan));

    public override string? NoticeFor(SwarmProblem problem) =>
        problem.Options is not { Topology: null, Flocking: null, TimeStep: null, Randomness: null } && MakesSearches(problem)
            ? "Under guided a search tells each particle where to go, so swarm.topology, flocking, time_step and randomness have no effect."
            : null;

    private Search Create(SwarmSetup setup, int number, SearchPlan plan)
    {
        var layout = Layout.Of(setup.Space);
        return plan.Kind switch
        {
            SearchKind.Sampling => new SamplingSearch(plan),
            SearchKind.CmaEs => new CmaEsSearch(setup, layout, parts, number, plan),
            SearchKind.Swarm => new CooperativeSwarm(setup, layout, parts, plan),
            SearchKind.Smoothing => new SmoothingSearch(setup, layout, number, plan),
            SearchKind.Front => new FrontSearch(setup, layout, plan),
            _ when setup.Shape.HasResiduals => new GaussNewtonSearch(setup, Pinned(), number, plan),
            _ => new TrustRegionSearch(setup, Pinned(), parts, number, plan),
        };

        Layout Pinned() => layout.PinnedAt(plan.Origin, pinsCounted: plan.Kind == SearchKind.Polish);
    }

    /// <summary>Where iterations are what runs out, a lean swarm would only get less done.</summary>
    private static int ParticlesFor(SwarmProblem problem)
    {
        var lean = Layout.Of(problem.Space).LeanBatch;
        var affordable = problem.Stop.Iterations is { } iterations ? Math.Ceiling((double)(problem.Stop.Evaluations ?? long.MaxValue) / iterations) : 0;
        return Math.Max(lean, (int)Math.Min(CustomaryParticles, affordable));
    }
}
