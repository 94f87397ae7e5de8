using OrleansPso.Problems.Model;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>The words and figures of a run's page, which need no journal.</summary>
internal sealed record RunOverview(
    RunRow Run, Goal Goal, GoalView[] Goals, SwarmMode Mode, int Particles,
    string? Error, bool IsSilent, IReadOnlyList<string> Notices, BestRows? Best, RunOverview.OpenNeighborhood[] Open)
{
    // A coordinator writes every second, even while all its evaluations take hours.
    private static readonly TimeSpan LongSilence = TimeSpan.FromMinutes(1);

    public static RunOverview Of(RunRecord run, Problem problem, TimeProvider time) => new(
        RunRow.Of(run),
        problem.Goal,
        GoalView.AllOf(problem),
        problem.Setup.Mode,
        Math.Max(run.Progress.Particles, problem.Setup.Particles),
        run.Error,
        run.Status == RunStatus.Running && time.GetUtcNow() - run.Updated > LongSilence,
        run.Notices,
        run.Progress.Best is { } best ? BestRows.Of(problem, best) with { Evaluation = best.Number - run.Progress.RetractedBeforeBest } : null,
        [.. run.Progress.Neighborhoods.Select(open => new OpenNeighborhood(open.Neighborhood.Number, open.Neighborhood.Kind, open.Particles))]);

    public sealed record OpenNeighborhood(int Number, string Kind, int Particles);
}
