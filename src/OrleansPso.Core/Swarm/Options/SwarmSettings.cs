using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Swarm.Options;

/// <summary>The parts that a run is composed of: the user's where given, else the method's, else those of classic PSO.</summary>
internal sealed class SwarmSettings
{
    private const int ClassicParticles = 20;
    private const double ClassicInertia = 0.729844;
    private const double ClassicFactor = 1.49618;

    public SwarmSettings(SwarmProblem problem, SwarmOptions method)
    {
        var given = problem.Options;
        Particles = (int)Setting.InRange("swarm.particles", given.Particles ?? method.Particles ?? ClassicParticles, 1, SwarmLimits.Particles);
        Topology = given.Topology ?? method.Topology ?? Topology.Global;
        Inertia = given.Inertia ?? method.Inertia ?? ClassicInertia;
        Cognitive = given.Cognitive ?? method.Cognitive ?? ClassicFactor;
        Social = given.Social ?? method.Social ?? ClassicFactor;
        Boundary = Setting.Defined("swarm.boundary", given.Boundary ?? method.Boundary ?? Boundary.Clamp);
        MaxVelocity = (given.MaxVelocity ?? method.MaxVelocity) is { } most ? Setting.Positive("swarm.max_velocity", most, SwarmLimits.Weight) : null;
        TimeStep = Setting.Positive("swarm.time_step", given.TimeStep ?? method.TimeStep ?? 1, SwarmLimits.Weight);
        Randomness = Setting.Defined("swarm.randomness", given.Randomness ?? method.Randomness ?? Randomness.PerDimension);
        Initialization = Setting.Defined("swarm.init", given.Initialization ?? method.Initialization ?? Initialization.Uniform);
        Flocking = (given.Flocking ?? method.Flocking) is { IsOn: true } flocking ? flocking.Checked() : null;
        StartRadius = given.StartRadius is { } radius ? Setting.Positive("swarm.start_radius", radius, 1) : null;
        RefuseNonsense(problem);
    }

    /// <summary>The size of the swarm, or its least size where that follows the slots.</summary>
    public int Particles { get; }

    public Topology Topology { get; }

    public Inertia Inertia { get; }

    public LearningFactor Cognitive { get; }

    public LearningFactor Social { get; }

    public Boundary Boundary { get; }

    public double? MaxVelocity { get; }

    public double TimeStep { get; }

    public Randomness Randomness { get; }

    public Initialization Initialization { get; }

    public double? StartRadius { get; }

    /// <summary>Null where every weight is 0.</summary>
    public Flocking? Flocking { get; }

    /// <summary>Whether neighbors look at each other's positions and velocities, and not only at their bests.</summary>
    public bool NeedsMotion => Topology.NeedsPositions || Flocking is not null;

    private void RefuseNonsense(SwarmProblem problem)
    {
        var dimensions = problem.Space.Dimensions;
        Setting.Require(
            (long)Particles * dimensions <= SwarmLimits.Coordinates,
            "swarm.particles",
            $"may be at most {SwarmLimits.Coordinates / dimensions} with {dimensions} dimensions, but is {Particles}");

        // A method's own topology makes do with the particles that there are.
        var neighbors = problem.Options.Topology?.Neighbors ?? 0;
        Setting.Require(neighbors < Particles, "swarm.topology", $"asks for {neighbors} neighbors, but in a swarm of {Particles} a particle has at most {Particles - 1}");
        Setting.Require(Flocking is null || Particles > 1, "swarm.flocking", $"needs neighbors, but the swarm has 1 particle");
        RequireBudget("swarm.inertia", Inertia.NeedsBudget);
        RequireBudget("swarm.cognitive", Cognitive.NeedsBudget);
        RequireBudget("swarm.social", Social.NeedsBudget);

        void RequireBudget(string key, bool needed) =>
            Setting.Require(!needed || problem.Stop.HasBudget, key, $"is a schedule over the run's budget, so it needs stop.evaluations or stop.iterations");
    }
}
