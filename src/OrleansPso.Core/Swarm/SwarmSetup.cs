using OrleansPso.Core.Constraints;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Results;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Coefficients;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm;

/// <summary>All that is fixed for a run. Immutable and thread-safe.</summary>
internal sealed class SwarmSetup
{
    // Multiplications in one iteration.
    private const double CostlyPairWork = 1e6;

    private readonly SwarmMethod _method;

    /// <summary>The parameters are those of the method catalog's <c>CreateSetup</c>, which chooses the method.</summary>
    public SwarmSetup(
        SwarmProblem problem,
        (Method Name, SwarmMethod Rules, string? Notice) method,
        long seed,
        IReadOnlyList<double[]> starts,
        IPointConstraints? constraints,
        bool cache)
    {
        Space = problem.Space;
        Stop = problem.Stop;
        Shape = problem.Shape;
        Seed = seed;
        Cache = cache && !Shape.IsNoisy;
        Method = method.Name;
        _method = method.Rules;
        Mode = Setting.Defined("swarm.mode", problem.Options.Mode);
        IsElastic = Mode == SwarmMode.Async && problem.Options.Particles is null;
        Starts = [.. starts.Select(start => Space.CheckStart(start))];
        Constraints = constraints is { Count: > 0 } ? constraints : null;
        Settings = new SwarmSettings(problem, _method.Defaults(problem));
        _method.Validate(problem, Settings);
        FitsModels = _method.MakesSearches(problem);
        RefuseMismatches();

        Metric = new NormalizedMetric(Space);
        Decoder = new PointDecoder(Space, Constraints);
        PositionUpdate = new PositionUpdate(Space, Settings.MaxVelocity, Settings.TimeStep, Settings.Boundary, problem.Options.Boundary is null ? _method.Rebound : 0);
        Rule = _method.CreateRule(this);
        Notices = [.. new[] { method.Notice, _method.NoticeFor(problem), StartsNotice(), StartRadiusNotice() }.OfType<string>()];
    }

    public SearchSpace Space { get; }

    public StopOptions Stop { get; }

    public ResultShape Shape { get; }

    /// <summary>Of several, the first.</summary>
    public Goal Goal => Shape.Goals[0];

    public long Seed { get; }

    public SwarmMode Mode { get; }

    public IReadOnlyList<double[]> Starts { get; }

    /// <summary>Those over the variables alone; null if there are none.</summary>
    public IPointConstraints? Constraints { get; }

    public bool Cache { get; }

    /// <summary>At most, for a result's point and its vector.</summary>
    public int NumbersInResult => Space.Dimensions + Shape.MostNumbers;

    /// <summary>Never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    public string MethodName => Keyword.Of(Method);

    public SwarmSettings Settings { get; }

    /// <summary>Whether the swarm's size follows the slots while it runs.</summary>
    public bool IsElastic { get; }

    /// <inheritdoc cref="SwarmSettings.Particles"/>
    public int Particles => Settings.Particles;

    public NormalizedMetric Metric { get; }

    public PointDecoder Decoder { get; }

    public PositionUpdate PositionUpdate { get; }

    public MoveRule Rule { get; }

    /// <summary>What the user should be told at the start.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>Whether its neighborhoods take long even in a small swarm.</summary>
    public bool FitsModels { get; }

    /// <summary>Whether advising a swarm of this size, or adapting to it, may take more than a millisecond for its size alone.</summary>
    public bool ComparesManyPairs(int swarmSize) =>
        (_method.ComparesPairs(Settings) || Settings.NeedsMotion) && (double)swarmSize * swarmSize * Space.Dimensions > CostlyPairWork;

    public Adaptation? CreateAdaptation() => _method.CreateAdaptation(this);

    public Allocator CreateAllocator(ParticleTable particles) => _method.CreateAllocator(this, particles);

    public Neighborhood OpenNeighborhood(int number, Snapshot origin) => _method.OpenNeighborhood(this, number, origin);

    public Blocks BlocksOf(int particles) => new(Settings.Topology, particles, Space.Dimensions);

    /// <summary>The size of a swarm that is to keep so many evaluations going: never less than the method needs, nor more than the limits allow.</summary>
    public int SizeFor(long evaluationsAtOnce) => (int)Math.Clamp(evaluationsAtOnce, Particles, SwarmLimits.MostParticles(Space.Dimensions));

    /// <summary>w, c1 and c2 for a particle's move in an iteration.</summary>
    public Weights WeightsFor(ParticleState state, long iteration, StepParameters parameters) =>
        new(Settings.Inertia.Weight(state, iteration, parameters, Seed), Settings.Cognitive.Weight(parameters), Settings.Social.Weight(parameters));

    public RandomStream RandomFor(int particle, long iteration, Purpose purpose) => new(Seed, particle, iteration, purpose);

    /// <summary>The stream for the move that the particle is making.</summary>
    public RandomStream RandomFor(ParticleState state, Purpose purpose) => new(Seed, state.Index, state.Iteration, purpose);

    private void RefuseMismatches()
    {
        Setting.Require(
            !Stop.Converged || FitsModels,
            "stop.converged",
            $"needs the searches of method guided and a numeric variable, but the method is {MethodName}; use stop.stall instead");
        Setting.Require(!Stop.Converged || Shape is { IsNoisy: false, HasSeveralGoals: false }, "stop.converged", $"can't be told under noise or with several goals; use stop.stall instead");
        if (Shape.HasSeveralGoals)
        {
            Setting.Require(FitsModels, "swarm.method", $"must be guided or auto for several goals, since {MethodName} follows one best point and not a front");
            Setting.Require(Stop.Target is null, "stop.target", $"doesn't go with several goals, which have no one value; use stop.stall instead");
        }
    }

    private string? StartRadiusNotice() =>
        Settings.StartRadius is not null && (Starts.Count == 0 || !FitsModels)
            ? "swarm.start_radius has no effect: it needs a start point, and method guided."
            : null;

    private string? StartsNotice() =>
        Starts.Count > Particles && !IsElastic
            ? $"There are {Starts.Count} start points for {Particles} particles, so they take up the first {((Starts.Count - 1) / Particles) + 1} iterations."
            : null;
}
