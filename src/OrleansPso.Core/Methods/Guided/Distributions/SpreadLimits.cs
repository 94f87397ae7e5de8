namespace OrleansPso.Core.Methods.Guided.Distributions;

/// <summary>How narrow and how wide a <see cref="SearchDistribution"/> may get.</summary>
internal static class SpreadLimits
{
    private const double WidestShare = 0.3;
    private const double NarrowestShare = 1e-30;
    private const double NarrowestSpread = 1e-305;

    // In steps: enough that a draw now and then tries a neighboring value.
    private const double NarrowestCounted = 0.2;

    // Draws this close, for their size, differ only in their last bits.
    private const double Resolution = 1e-15;

    public static double Least(Layout layout, double[] centre, int d) =>
        layout.IsReal(d) ? Math.Max(NarrowestShare * layout.Width(d), NarrowestSpread) : NarrowestCounted * layout.SpacingAt(centre, d);

    /// <summary>Narrows all spreads alike if one is too wide, which keeps the distribution, and widens each that is too narrow.</summary>
    public static void Apply(Layout layout, double[] centre, double[] spreads)
    {
        var excess = 1.0;
        for (var k = 0; k < spreads.Length; k++)
        {
            excess = Math.Max(excess, spreads[k] / Math.Max(WidestShare * layout.Width(layout.Ordered[k]), NarrowestSpread));
        }

        for (var k = 0; k < spreads.Length; k++)
        {
            spreads[k] = Math.Max(spreads[k] / excess, Least(layout, centre, layout.Ordered[k]));
        }
    }

    /// <summary>Whether a distribution has next to no room left in any dimension.</summary>
    public static bool HasCollapsed(SearchDistribution distribution) =>
        distribution.Layout.Ordered.Index().All(each =>
            distribution.Spreads[each.Index]
                <= Math.Max(1.5 * Least(distribution.Layout, distribution.Centre, each.Item), Resolution * Math.Abs(distribution.Centre[each.Item])));

    /// <summary>The spread of the widest variable as a share of its range, from 0 to 1 at the widest allowed.</summary>
    public static double Openness(SearchDistribution distribution) =>
        distribution.Layout.Ordered.Select((d, k) => distribution.Spreads[k] / distribution.Layout.Width(d)).Max() / WidestShare;
}
