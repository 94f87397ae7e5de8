namespace OrleansPso;

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>The budget of evaluations is spent.</summary>
    Evaluations,

    /// <summary>The last iteration is done.</summary>
    Iterations,

    /// <summary>A feasible point reached the target.</summary>
    Target,

    /// <summary>The best stopped improving.</summary>
    Stall,

    /// <summary>The time is up.</summary>
    Time,

    /// <summary>Every point has been evaluated, or the swarm has long found no new one that meets the constraints.</summary>
    Exhausted,

    /// <summary>As many evaluations failed as <see cref="StopOptions.Failures"/> allows, and none succeeded.</summary>
    Failures,

    /// <summary>The caller cancelled the run.</summary>
    Cancelled,

    /// <summary>The caller's own criterion was met.</summary>
    Custom,

    /// <summary>Further searches kept finding nothing better.</summary>
    Converged,
}
