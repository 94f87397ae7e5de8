using OrleansPso.Problems;
using OrleansPso.Storage;

namespace OrleansPso.Web;

/// <summary>The words and figures of a run's page, which need no journal.</summary>
internal sealed record RunOverview(RunRow Run, Goal Goal, SwarmMode Mode, int Particles, string? Error, IReadOnlyList<string> Notices, BestRows? Best)
{
    public static RunOverview Of(RunRecord run, Problem problem)
    {
        var best = run.Progress.Best is { } entry ? BestRows.Of(problem, entry) : null;
        return new(RunRow.Of(run), problem.Goal, problem.Setup.Mode, problem.Setup.Particles, run.Error, run.Progress.Notices, best);
    }
}
