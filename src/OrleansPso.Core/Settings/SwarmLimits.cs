namespace OrleansPso.Core.Settings;

/// <summary>The largest swarms and settings that are accepted.</summary>
internal static class SwarmLimits
{
    public const int Particles = 100_000;

    /// <summary>Particles times dimensions. Keeps a checkpoint within one array.</summary>
    public const long Coordinates = 20_000_000;

    /// <summary>The magnitude of an inertia.</summary>
    public const double Inertia = 10;

    /// <summary>A learning factor, a flocking weight, a time step or a maximum velocity.</summary>
    public const double Weight = 100;
}
