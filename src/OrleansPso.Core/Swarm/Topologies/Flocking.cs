using OrleansPso.Core.Settings;

namespace OrleansPso;

/// <summary>The weights of Reynolds' three steering terms, which are added to the velocity. Each is from 0 to 100.</summary>
public sealed record Flocking
{
    /// <summary>Steers away from close neighbors. 0 by default.</summary>
    public double Separation { get; init; }

    /// <summary>Steers toward the neighbors' mean velocity. 0 by default.</summary>
    public double Alignment { get; init; }

    /// <summary>Steers toward the neighbors' centre. 0 by default.</summary>
    public double Cohesion { get; init; }

    internal bool IsOn => Separation != 0 || Alignment != 0 || Cohesion != 0;

    internal Flocking Checked()
    {
        Setting.InRange("swarm.flocking.separation", Separation, 0, SwarmLimits.Weight);
        Setting.InRange("swarm.flocking.alignment", Alignment, 0, SwarmLimits.Weight);
        Setting.InRange("swarm.flocking.cohesion", Cohesion, 0, SwarmLimits.Weight);
        return this;
    }
}
