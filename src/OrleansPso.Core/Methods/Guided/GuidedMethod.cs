using OrleansPso.Core.Methods.Guided.Allocation;
using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Searches;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Methods.Guided;

/// <summary>The method for expensive objectives. docs/guided.md explains how its parts fit together.</summary>
/// <param name="table">The searches that it may make. Only ablations and tests pass another than <see cref="SearchTable.Rows"/>.</param>
/// <param name="tuning">The same for how they share the swarm.</param>
internal sealed class GuidedMethod(IReadOnlyList<SearchRow>? table = null, AllocationTuning? tuning = null) : SwarmMethod
{
    private const int CustomaryParticles = 20;
    private const double FlightInertia = 0.4;
    private const double FlightCognitive = 1;
    private const double FlightSocial = 1.5;

    private readonly IReadOnlyList<SearchRow> _table = table ?? SearchTable.Rows;
    private readonly AllocationTuning _tuning = tuning ?? new();

    public override bool MakesSearches(SwarmProblem problem) => RowsFor(problem.Shape, problem.Space).Count > 0;

    public override SwarmOptions Defaults(SwarmProblem problem) =>
        new() { Particles = ParticlesFor(problem), Inertia = FlightInertia, Cognitive = FlightCognitive, Social = FlightSocial };

    public override void Validate(SwarmProblem problem, SwarmSettings settings)
    {
        var dimensions = Layout.Of(problem.Space).Free.Length;
        var most = RowsFor(problem.Shape, problem.Space).Select(row => row.MostDimensions).DefaultIfEmpty(SearchRow.UsualMostDimensions).Min();
        Setting.Require(dimensions <= most, "swarm.method", $"guided models at most {most} dimensions, but the problem has {dimensions}");
    }

    public override MoveRule CreateRule(SwarmSetup setup) => setup.FitsModels ? new GuidedRule(setup) : base.CreateRule(setup);

    public override Allocator CreateAllocator(SwarmSetup setup, ParticleTable particles) =>
        setup.FitsModels ? new SearchAllocator(setup, RowsFor(setup.Shape, setup.Space), _tuning) : base.CreateAllocator(setup, particles);

    public override Neighborhood OpenNeighborhood(SwarmSetup setup, int number, Snapshot origin)
    {
        if (!setup.FitsModels)
        {
            return base.OpenNeighborhood(setup, number, origin);
        }

        var run = new RunState(setup, RowsFor(setup.Shape, setup.Space), _tuning);
        var kind = run.KindNamed(origin.Name) ?? throw new InvalidDataException($"This run has no search named '{origin.Name}'.");
        return Search.Open(kind, setup, number, origin);
    }

    public override string? NoticeFor(SwarmProblem problem) =>
        problem.Options is not { Topology: null, Flocking: null, TimeStep: null, Randomness: null } && MakesSearches(problem)
            ? "Under guided a search tells each particle where to go, so swarm.topology, flocking, time_step and randomness have no effect."
            : null;

    /// <summary>Where iterations are what runs out, a lean swarm would only get less done.</summary>
    private static int ParticlesFor(SwarmProblem problem)
    {
        var lean = Layout.Of(problem.Space).LeanBatch;
        var affordable = problem.Stop.Iterations is { } iterations ? Math.Ceiling((double)(problem.Stop.Evaluations ?? long.MaxValue) / iterations) : 0;
        return Math.Max(lean, (int)Math.Min(CustomaryParticles, affordable));
    }

    private List<SearchRow> RowsFor(ResultShape shape, SearchSpace space) => [.. _table.Where(row => row.Applies(shape, space))];
}
