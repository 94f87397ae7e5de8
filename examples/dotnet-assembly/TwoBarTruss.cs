using OrleansPso;

namespace Truss;

/// <summary>Two bars that hang from the sides of a gap and meet under its middle, where the load is.</summary>
public sealed class TwoBarTruss : IObjective
{
    private const double Load = 100e3;
    private const double HalfGap = 1;

    /// <summary>The mass in kg. The output <c>utilization</c> is the stress as a share of what the metal may bear.</summary>
    public double Evaluate(ObjectiveContext context)
    {
        var height = context.GetDouble("height");
        var area = context.GetDouble("area") * 1e-6;
        var (density, strength) = context.GetString("metal") switch
        {
            "steel" => (7850, 235e6),
            "aluminium" => (2700, 150e6),
            "brass" => (8500, 200e6),
            var other => throw new NotSupportedException($"There are no figures for {other}."),
        };

        var length = double.Hypot(HalfGap, height);
        var force = Load / 2 * length / height;
        context.Outputs["utilization"] = force / area / strength;
        return 2 * density * area * length;
    }
}
