using OrleansPso.Problems.Toml;

namespace OrleansPso.Problems.Parsing.Sections;

/// <summary>Reads <c>[stop]</c>, and sees to it that every run ends.</summary>
internal static class StopReader
{
    /// <summary>How many times the default budget a run gets to reach its target, or to converge.</summary>
    private const int TargetAllowance = 20;

    public static StopOptions Read(Section? section, int dimensions, bool isCheap, ReadingLog log)
    {
        var stop = new StopOptions
        {
            Evaluations = section?["evaluations"]?.AsWhole(1),
            Iterations = section?["iterations"]?.AsWhole(1),
            Target = section?["target"]?.AsNumber(),
            Stall = section?["stall"] is { } stall ? ReadStall(stall) : null,
            Time = section?["time"]?.AsDuration(),
            Failures = section?["failures"]?.AsWhole(1),
            Converged = section?["converged"]?.AsBoolean() ?? false,
        };
        if (!(stop with { Target = null, Converged = false }).IsEmpty)
        {
            return stop;
        }

        var budget = isCheap ? Math.Clamp(1000 * dimensions, 4000, 50_000) : Math.Clamp(100 * dimensions, 500, 5000);
        if (stop.IsEmpty)
        {
            log.Notice($"No stop criterion is given, so the default applies: {budget} evaluations. Set [stop] evaluations to change that.");
        }
        else
        {
            budget *= TargetAllowance;
            var risk = stop.Target is null ? "The searches may never converge" : "The target may be out of reach";
            log.Notice($"{risk}, so the run also stops after {budget} evaluations. Set [stop] evaluations to change that.");
        }

        log.Pin($"stop.evaluations={budget}");
        return stop with { Evaluations = budget };
    }

    private static Stall ReadStall(TomlValue setting) => setting.Value is Section table
        ? new(table.Allow(ProblemKeys.Stall).Require("iterations").AsWhole(1), table["tolerance"]?.AsNumber() ?? 0)
        : new(setting.AsWhole(1));
}
