using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>How many searches a swarm of some size makes at once, and how many particles each gets.</summary>
internal static class Quotas
{
    // Each of them hears of every result.
    private const int MostSearches = 8;

    // A search with fewer would take too long over its first batch to be of use.
    private const int FewestParticles = 2;

    // The leader gets this share, as long as that is within twice the entries of a Hessian, and always half.
    private const double LeaderShare = 0.75;

    /// <summary>Whether the swarm is small enough for the run's first search to have all of it.</summary>
    public static bool SuitOneOpening(int particles, Layout layout) => particles <= 2 * LeaderCanUse(layout);

    /// <summary>The largest first.</summary>
    public static int[] For(int particles, Layout layout)
    {
        // Two rounds of this many determine a quadratic, so a larger round teaches one surrogate little more.
        var dimensions = layout.Ordered.Length;
        var usable = Math.Max(layout.LeanBatch, Math.Min(Archive.MostSites, (dimensions + 1) * (dimensions + 2) / 2) / 2);
        var leader = Math.Max(usable, Math.Min(Math.Max(LeaderCanUse(layout), (particles + 1) / 2), (int)Math.Ceiling(particles * LeaderShare)));
        var spare = particles - leader;
        if (spare < FewestParticles)
        {
            return [particles];
        }

        // Those that only look elsewhere make more of each result with half as many.
        var others = Math.Min(((2 * spare) + usable - 1) / usable, MostSearches - 1);
        return [leader, .. Enumerable.Range(0, others).Select(other => (spare + others - 1 - other) / others)];
    }

    private static int LeaderCanUse(Layout layout) => layout.Ordered.Length * (layout.Ordered.Length + 1);
}
