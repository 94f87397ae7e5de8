namespace OrleansPso.Web.Tests;

/// <summary>The problems that the tests run.</summary>
internal static class TestProblems
{
    public const string Markup = "<img src=x onerror=window.hacked=1></script><b>bold</b>";

    public static string Peaks(int evaluations = 200, int seed = 1) => $$"""
        seed = {{seed}}
        [variables]
        x = { min = -3, max = 3 }
        y = { min = -3, max = 3 }
        [objective]
        function = "peaks"
        [swarm]
        method = "classic"
        [stop]
        evaluations = {{evaluations}}
        """;

    public static string Sphere(int dimensions, int particles, int evaluations) => $$"""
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
        """;

    /// <summary>A shell script that has x in $0, and a budget that no test waits for.</summary>
    public static string Script(string script) => $$$"""
        seed = 1
        [variables]
        x = { min = -5, max = 5 }
        y = { min = -5, max = 5 }
        [objective]
        command = ["sh", "-c", '{{{script}}}', "{{x}}"]
        cache = false
        [swarm]
        method = "classic"
        particles = 4
        [stop]
        evaluations = 1000000
        """;

    /// <summary>Every kind of variable, maximized under a constraint, with markup in a choice and in stderr. Negative x fails.</summary>
    public static string Mixed => $$$"""
        goal = "maximize"
        seed = 1
        [variables]
        x = { min = -1, max = 3 }
        metal = { choices = ["{{{Markup}}}", "brass"] }
        r = { min = 100, max = 1e6, scale = "log" }
        plate = { min = 0, max = 1, step = 0.25 }
        teeth = { type = "integer", min = 12, max = 60 }
        vent = { type = "boolean" }
        tour = { type = "permutation", size = 4 }
        constant = { min = 2, max = 2 }
        [objective]
        command = ["sh", "-c", 'case $0 in -*) echo "{{{Markup}}}" >&2; exit 1;; esac; echo "gain = $0"', "{{x}}"]
        value = "gain"
        [outputs]
        gain = { pattern = 'gain = (\S+)' }
        [constraints]
        load = "gain * teeth <= 120"
        [[start]]
        x = 3
        teeth = 12
        [swarm]
        method = "classic"
        particles = 12
        [stop]
        evaluations = 60
        """;
}
