using OrleansPso.Problems.Text;

namespace OrleansPso.Problems.Toml;

/// <summary>The keys of each table. The readers refuse all others, and a test holds the JSON Schema to these.</summary>
internal static class ProblemKeys
{
    public static readonly string[] Top = ["goal", "goals", "seed", "variables", "data", "derived", "objective", "outputs", "constraints", "start", "swarm", "stop"];

    public static readonly string[] Variable = ["type", "min", "max", "scale", "step", "size", "choices", "values", "value", "when"];

    public static readonly string[] Objective =
    [
        "function", "expression", "command", "worker", "assembly", "python", "type", "interpreter", "templates", "files", "stdin", "exit_codes", "env",
        "value", "residuals", "timeout", "retries", "outage", "noisy", "cache", "cores", "max_parallel",
    ];

    public static readonly string[] Output = ["pattern", "file", "all", "table", "columns", "after", "day_first"];

    public static readonly string[] Data = ["file", "columns", "after", "day_first", "missing"];

    public static readonly string[] Constraint = ["expression", "tolerance"];

    public static readonly string[] StartFile = ["file", "rows"];

    public static readonly string[] Swarm =
    [
        "method", "mode", "particles", "topology", "inertia", "cognitive", "social", "boundary", "max_velocity", "time_step",
        "randomness", "init", "start_radius", "flocking",
    ];

    public static readonly string[] Flocking = ["separation", "alignment", "cohesion"];

    public static readonly string[] Stop = ["evaluations", "iterations", "target", "stall", "time", "failures", "converged"];

    public static readonly string[] Stall = ["iterations", "tolerance"];

    public static readonly string[] Scales = ["linear", "log"];

    /// <summary>Whether the keys of a table are the user's own names, in which letter case matters.</summary>
    public static bool HoldsUsersNames(string table) =>
        table.ToLowerInvariant() is "goals" or "variables" or "data" or "derived" or "outputs" or "constraints" or "start" or "objective.env";

    /// <summary>Where a key belongs that was written under the wrong header.</summary>
    public static string? HomeOf(string key)
    {
        return Has(["goal", "seed"]) ? "at the top of the file, above the first [table]"
            : Has(Swarm) ? "in [swarm]"
            : Has(Stop) ? "in [stop]"
            : Has(Objective) ? "in [objective]"
            : null;

        bool Has(string[] keys) => Array.Exists(keys, known => Spelling.Same(known, key));
    }
}
