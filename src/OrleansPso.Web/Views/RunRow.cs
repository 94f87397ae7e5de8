using System.Globalization;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Web.Views;

/// <summary>What the pages say of a run without reading its problem. The seed is text, as JavaScript would round it.</summary>
internal sealed record RunRow(
    string Name, RunStatus Status, string? StopReason, string Method, string Seed, DateTimeOffset Created, double Seconds,
    long Evaluations, long? Limit, long Failed, long Iterations, double? Best, bool IsFeasible, int Slots, int BusySlots, int Waiting, Estimate? Estimate, int? FrontSize, double? Hypervolume)
{
    public static RunRow Of(RunRecord run)
    {
        var (progress, best) = (run.Progress, run.Progress.Best?.Evaluation);
        return new(
            run.Name, run.Status, run.StopReason, run.Method, run.Seed.ToString(CultureInfo.InvariantCulture), run.Created, progress.ElapsedSeconds,
            progress.Evaluations, run.EvaluationLimit, progress.Failed, progress.Iterations, best?.Value, best?.Violation == 0 && progress.Estimate is not { IsFeasible: false },
            progress.Slots, progress.BusySlots, progress.Waiting, progress.Estimate, progress.Front?.Size, progress.Front?.Hypervolume);
    }
}
