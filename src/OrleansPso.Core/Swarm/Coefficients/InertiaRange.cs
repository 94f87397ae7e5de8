using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Swarm.Coefficients;

/// <summary>The ends between which an inertia varies.</summary>
internal readonly struct InertiaRange
{
    public const double DefaultMin = 0.4;
    public const double DefaultMax = 0.9;

    private readonly double _min;

    public InertiaRange(double min, double max)
    {
        _min = Inertia.Check("swarm.inertia.min", min);
        Max = Inertia.Check("swarm.inertia.max", max);
        Setting.Require(min <= max, "swarm.inertia.min", $"({min}) is above max ({max})");
    }

    public static IReadOnlyList<PartParameter> Parameters { get; } =
        [new("min", DefaultMin, "The lowest inertia."), new("max", DefaultMax, "The highest inertia.")];

    public double Max { get; }

    public double At(double share) => _min + ((Max - _min) * share);
}
