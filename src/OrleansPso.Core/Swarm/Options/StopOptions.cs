using OrleansPso.Core.Settings;

namespace OrleansPso;

/// <summary>When a run ends. The first criterion to be met ends it; those left null don't apply.</summary>
public sealed record StopOptions
{
    /// <summary>The most points to send to the objective, failed ones included. Never exceeded.</summary>
    public long? Evaluations { get; init; }

    /// <summary>The most iterations. The initial swarm is the first.</summary>
    public long? Iterations { get; init; }

    /// <summary>A value that is good enough, if a feasible point reaches it.</summary>
    public double? Target { get; init; }

    /// <summary>Ends a run whose best has stopped improving.</summary>
    public Stall? Stall { get; init; }

    /// <summary>The time after which no evaluation is started.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>How many evaluations may fail before any has succeeded. By default 64, or three times the swarm if that is more.</summary>
    public long? Failures { get; init; }

    /// <summary>Whether to end the run once further searches keep finding nothing better. It needs <see cref="Method.Guided"/>.</summary>
    public bool Converged { get; init; }

    /// <summary>Whether it lacks a criterion that can end a run which goes well.</summary>
    internal bool IsEmpty => Evaluations is null && Iterations is null && Target is null && Stall is null && Time is null && !Converged;

    /// <summary>Whether the run's length is known beforehand, as a schedule needs.</summary>
    internal bool HasBudget => Evaluations is not null || Iterations is not null;

    internal void Validate()
    {
        Setting.Require(Evaluations is null or >= 1, "stop.evaluations", $"must be at least 1, but is {Evaluations}");
        Setting.Require(Iterations is null or >= 1, "stop.iterations", $"must be at least 1, but is {Iterations}");
        Setting.Require(Failures is null or >= 1, "stop.failures", $"must be at least 1, but is {Failures}");
        Setting.Require(double.IsFinite(Target ?? 0), "stop.target", $"must be a finite number, but is {Target}");
        Setting.Require(Time is null || Time > TimeSpan.Zero, "stop.time", $"must be above 0, but is {Time}");
        if (Stall is var (iterations, tolerance))
        {
            Setting.Require(iterations >= 1, "stop.stall.iterations", $"must be at least 1, but is {iterations}");
            Setting.Require(tolerance >= 0 && double.IsFinite(tolerance), "stop.stall.tolerance", $"must be a finite number from 0, but is {tolerance}");
        }
    }
}
