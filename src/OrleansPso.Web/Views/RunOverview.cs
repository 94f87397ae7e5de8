using OrleansPso.Problems.Model;
using OrleansPso.Server.Runs;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>The words and figures of a run's page, which need no journal.</summary>
internal sealed record RunOverview(RunRow Run, Goal Goal, SwarmMode Mode, int Particles, string? Error, bool IsSilent, IReadOnlyList<string> Notices, BestRows? Best)
{
    // A coordinator writes every second, even while all its evaluations take hours.
    private static readonly TimeSpan LongSilence = TimeSpan.FromMinutes(1);

    public static RunOverview Of(RunRecord run, Problem problem) => new(
        RunRow.Of(run),
        problem.Goal,
        problem.Setup.Mode,
        problem.Setup.Particles,
        run.Error,
        run.Status == RunStatus.Running && DateTimeOffset.UtcNow - run.Updated > LongSilence,
        run.Progress.Notices,
        run.Progress.Best is { } best ? BestRows.Of(problem, best) : null);
}
