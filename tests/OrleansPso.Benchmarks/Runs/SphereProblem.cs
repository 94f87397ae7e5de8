using OrleansPso.TestKit;

namespace OrleansPso.Benchmarks;

/// <summary>An objective that costs next to nothing, so that all the time measured is the product's own.</summary>
internal static class SphereProblem
{
    public static string Write(TempFolder folder, long evaluations, int dimensions = 30, int particles = 40) =>
        folder.Write($"sphere-{evaluations}-{dimensions}-{particles}.toml", $$"""
            seed = 1
            [variables]
            x = { min = -5, max = 5, size = {{dimensions}} }
            [objective]
            function = "sphere"
            [swarm]
            method = "classic"
            particles = {{particles}}
            [stop]
            evaluations = {{evaluations}}
            """);
}
