using OrleansPso.Core.Constraints;
using OrleansPso.Core.Methods;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm.Movement;
using OrleansPso.Core.Swarm.Options;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm;

/// <summary>All that is fixed for a run. Immutable and thread-safe.</summary>
internal sealed class SwarmSetup
{
    // Multiplications in one iteration beyond which comparing all pairs of particles takes more than a few milliseconds.
    private const double CostlyPairWork = 1e7;

    private readonly SwarmMethod _method;

    /// <summary>
    /// Throws <see cref="ArgumentException"/> with the reason for settings that make no sense; see <see cref="Setting.KeyOf"/>.
    /// In <paramref name="starts"/>, NaN is a value left to be drawn. <paramref name="cache"/> is false for a noisy objective.
    /// A benchmark may give a <paramref name="variant"/> to stand in for the named method.
    /// </summary>
    public SwarmSetup(
        SearchSpace space,
        SwarmOptions swarm,
        StopOptions stop,
        Goal goal,
        long seed,
        IReadOnlyList<double[]>? starts = null,
        IPointConstraints? constraints = null,
        int outputConstraintCount = 0,
        bool cache = true,
        SwarmMethod? variant = null)
    {
        stop.Validate();
        Space = space;
        Stop = stop;
        Goal = Setting.Defined("goal", goal);
        Seed = seed;
        Mode = Setting.Defined("swarm.mode", swarm.Mode);
        Starts = [.. (starts ?? []).Select(start => space.CheckStart(start))];
        Constraints = constraints is { Count: > 0 } ? constraints : null;
        OutputConstraintCount = outputConstraintCount;
        Cache = cache;

        var problem = new SwarmProblem(space, swarm, stop, Constraints, outputConstraintCount, cache);
        (Method, var choice) = Setting.Defined("swarm.method", swarm.Method) == Method.Auto ? AutoMethod.Resolve(problem) : (swarm.Method, null);
        _method = variant ?? SwarmMethod.Named(Method);
        Settings = new SwarmSettings(problem, _method.Defaults(problem));
        _method.Validate(problem, Settings);

        Metric = new NormalizedMetric(space);
        Decoder = new PointDecoder(space, Constraints);
        Flight = new Flight(space, Settings, swarm.Boundary is null ? _method.Rebound : 0);
        Rule = _method.CreateRule(this);
        Notices = [.. new[] { choice, StartsNotice() }.OfType<string>()];
    }

    public SearchSpace Space { get; }

    public StopOptions Stop { get; }

    public Goal Goal { get; }

    public long Seed { get; }

    public SwarmMode Mode { get; }

    public IReadOnlyList<double[]> Starts { get; }

    /// <summary>Those over the variables alone; null if there are none.</summary>
    public IPointConstraints? Constraints { get; }

    public int OutputConstraintCount { get; }

    public bool Cache { get; }

    /// <summary>Never <see cref="Method.Auto"/>.</summary>
    public Method Method { get; }

    public string MethodName => Keyword.Of(Method);

    public SwarmSettings Settings { get; }

    public int Particles => Settings.Particles;

    public NormalizedMetric Metric { get; }

    public PointDecoder Decoder { get; }

    public Flight Flight { get; }

    public MoveRule Rule { get; }

    /// <summary>What the user should be told at the start.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>Whether moving, guiding or advancing may take too long for a grain's scheduler.</summary>
    public bool MovesAreCostly => _method.IsCostly || (ComparesPairs && (double)Particles * Particles * Space.Dimensions > CostlyPairWork);

    private bool ComparesPairs => _method.ComparesPairs(Settings) || Settings.Topology.NeedsPositions || Settings.Flocking is not null;

    public Adaptation? CreateAdaptation() => _method.CreateAdaptation(this);

    public RandomStream RandomFor(int particle, long iteration, Purpose purpose) => new(Seed, particle, iteration, purpose);

    /// <summary>The stream for the move that the particle is making.</summary>
    public RandomStream RandomFor(ParticleState state, Purpose purpose) => new(Seed, state.Index, state.Iteration, purpose);

    private string? StartsNotice() =>
        Starts.Count > Particles
            ? $"There are {Starts.Count} start points for {Particles} particles, so they take up the first {((Starts.Count - 1) / Particles) + 1} iterations."
            : null;
}
