namespace OrleansPso;

/// <summary>How the swarm searches. A member that is left null takes its value from the <see cref="Method"/>.</summary>
public sealed record SwarmOptions
{
    /// <summary>The set of settings to start from. <see cref="Method.Auto"/> by default.</summary>
    public Method Method { get; init; }

    /// <summary>When particles move. <see cref="SwarmMode.Sync"/> by default.</summary>
    public SwarmMode Mode { get; init; }

    /// <summary>The size of the swarm, from 1 to 100,000. Left null in async mode, it follows the number of evaluations that can run at once.</summary>
    public int? Particles { get; init; }

    /// <summary>Whose bests a particle hears of.</summary>
    public Topology? Topology { get; init; }

    /// <summary>The share of its velocity that a particle keeps: w. A number converts to a constant.</summary>
    public Inertia? Inertia { get; init; }

    /// <summary>The pull toward a particle's own best: c1. A number converts to a constant.</summary>
    public LearningFactor? Cognitive { get; init; }

    /// <summary>The pull toward the best of its neighborhood: c2. A number converts to a constant.</summary>
    public LearningFactor? Social { get; init; }

    /// <summary>What becomes of a step that leaves the bounds.</summary>
    public Boundary? Boundary { get; init; }

    /// <summary>The largest velocity, as a fraction of each variable's range.</summary>
    public double? MaxVelocity { get; init; }

    /// <summary>A step moves a particle by this multiple of its velocity. 1 in every method.</summary>
    public double? TimeStep { get; init; }

    /// <summary>How many random factors a step draws.</summary>
    public Randomness? Randomness { get; init; }

    /// <summary>How the first positions are drawn.</summary>
    public Initialization? Initialization { get; init; }

    /// <summary>How far <see cref="Method.Guided"/> looks around start points at first, as a share of each range. By default it finds a scale itself.</summary>
    public double? StartRadius { get; init; }

    /// <summary>Steering by the neighbors' positions and velocities. Off in every method.</summary>
    public Flocking? Flocking { get; init; }
}
