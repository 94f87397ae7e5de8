namespace OrleansPso.Core.Settings;

/// <summary>The largest swarms and settings that are accepted.</summary>
internal static class SwarmLimits
{
    public const int Particles = 100_000;

    /// <summary>Particles times dimensions. The coordinator holds a snapshot of every particle.</summary>
    public const long Coordinates = 20_000_000;

    /// <summary>About how many coordinates of points go into one message or one section of a checkpoint. A single point may have a fifth of this.</summary>
    private const int CoordinatesAtOnce = 500_000;

    /// <summary>The magnitude of an inertia.</summary>
    public const double Inertia = 10;

    /// <summary>A learning factor, a flocking weight, a time step or a maximum velocity.</summary>
    public const double Weight = 100;

    public static int MostParticles(int dimensions) => (int)Math.Min(Particles, Coordinates / dimensions);

    /// <summary>How many particles or points go into one message or section, which keeps it to some tens of megabytes.</summary>
    public static int ItemsAtOnce(int dimensions) => CoordinatesAtOnce / (dimensions + 16);
}
