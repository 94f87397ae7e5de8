using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

/// <summary>What happens to a run, and what its user does.</summary>
internal static class RunFeatures
{
    public static Feature[] All { get; } =
    [
        new("two silos", 0.2, (draw, _) => draw.Silos = 2) { Suits = draw => draw.Slots > 1 },
        new("lost grains", 0.1, (draw, _) => draw.ChanceToLoseGrain = 0.01),
        Import("import from a run", null),
        Import("import from CSV", ExportFormat.Csv),
        Import("import from JSONL", ExportFormat.JsonLines),
        new("larger budget", 0.22, RaiseBudget) { Main = "resume after the end" },
        new("retry failed", 0.4, RetryFailed) { Main = "resume after the end", Suits = draw => draw.Failures.Count > 0, Occurred = run => run.Program.HasRetried },
        Interrupt("coordinator killed", InterruptionKind.CoordinatorKilled),
        Interrupt("all killed", InterruptionKind.AllKilled),
        Interrupt("cancel", InterruptionKind.Cancelled),
        new("explain", 0.04, (draw, _) => draw.IsExplained = true),
    ];

    private static Feature Import(string name, ExportFormat? format) =>
        new(name, 0.11, (draw, _) => draw.Imports.Add(format)) { Main = "imports", Occurred = run => run.Summary.Imported > 0 };

    private static Feature Interrupt(string name, InterruptionKind kind)
    {
        return new(name, 0.17, Add) { Main = "interruptions", Occurred = run => run.Suffered.Exists(each => each.Kind == kind) };

        void Add(ProblemDraw draw, Random random)
        {
            // A third strike late, where a noisy run confirms and failures are tried again.
            var total = (int)(draw.Resumes.Max(resume => resume.Evaluations) ?? draw.Budget);
            var earliest = random.Chance(0.33) ? total * 4 / 5 : 0;
            draw.Interruptions.Add(new(kind, random.Next(earliest, total + 2), LosesCommit: kind == InterruptionKind.Cancelled || random.Chance(0.5)));
        }
    }

    private static void RaiseBudget(ProblemDraw draw, Random random) => draw.Resumes.Add(new() { Evaluations = draw.Budget + random.LogUniform(1, 60) });

    /// <summary>After a larger budget, before it, or with it.</summary>
    private static void RetryFailed(ProblemDraw draw, Random random)
    {
        var retry = new ResumeOptions { RetryFailed = true };
        if (draw.Resumes.Count == 0 || random.Chance(0.4))
        {
            draw.Resumes.Add(retry);
            return;
        }

        // The searches hear of the new results as they arrive, and then go on.
        draw.IsRepeatable = false;
        if (random.Chance(0.5))
        {
            draw.Resumes.Insert(0, retry);
        }
        else
        {
            draw.Resumes[0] = draw.Resumes[0] with { RetryFailed = true };
        }
    }
}
