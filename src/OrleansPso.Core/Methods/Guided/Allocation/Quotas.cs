using OrleansPso.Core.Methods.Guided.Distributions;
using OrleansPso.Core.Methods.Guided.Surrogates;

namespace OrleansPso.Core.Methods.Guided.Allocation;

/// <summary>How many searches a swarm of some size makes at once, and how many particles each gets.</summary>
internal static class Quotas
{
    /// <summary>Whether the swarm is small enough for the run's first search to have all of it.</summary>
    public static bool SuitOneOpening(int particles, Layout layout) => particles <= 2 * LeaderCanUse(layout);

    /// <summary>The smallest first.</summary>
    public static int[] Even(int particles, int searches) => [.. Enumerable.Range(0, searches).Select(place => (particles + place) / searches)];

    /// <summary>For searches in the order of their rank. The largest first.</summary>
    public static int[] For(int particles, Layout layout, AllocationTuning tuning)
    {
        // Two rounds of this many determine a quadratic, so a larger round teaches one surrogate little more.
        var dimensions = layout.Ordered.Length;
        var coefficients = (dimensions + 1) * (dimensions + 2) / 2;
        var usable = Math.Max(layout.LeanBatch, Math.Min(Archive.MostSites, coefficients) / 2);

        var mostForLeader = Math.Max(LeaderCanUse(layout), (particles + 1) / 2);
        var leader = Math.Max(usable, Math.Min(mostForLeader, (int)Math.Ceiling(particles * tuning.LeaderShare)));
        var spare = particles - leader;
        if (spare < tuning.FewestParticles || tuning.MostSearches == 1)
        {
            return [particles];
        }

        // Those that only look elsewhere make more of each result with half as many.
        var others = Math.Min(((2 * spare) + usable - 1) / usable, tuning.MostSearches - 1);
        return [leader, .. Even(spare, others).OrderDescending()];
    }

    private static int LeaderCanUse(Layout layout) => layout.Ordered.Length * (layout.Ordered.Length + 1);
}
