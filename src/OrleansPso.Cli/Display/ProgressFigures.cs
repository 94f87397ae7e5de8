using OrleansPso.Client;

namespace OrleansPso.Cli.Display;

/// <summary>How far a run has come, in the words that the live display and the plain lines share.</summary>
internal sealed class ProgressFigures(RunSummary run, StopOptions stop)
{
    /// <summary>The share that is used of the limit that will be reached first; null if the run has none.</summary>
    public double? Fraction => new[]
    {
        Share(run.Evaluations, run.Record.EvaluationLimit),
        Share(run.Iterations, stop.Iterations),
        Share(Elapsed, run.Record.TimeLimitUnder(stop.Time, stop.Evaluations)?.TotalSeconds),
    }.Max();

    public string Counts => $"{Evaluations}, {run.Failed:N0} failed, {(run.FrontSize > 0 ? "" : "best ")}{Phrases.RoughBest(run)}";

    public string Pace
    {
        get
        {
            var progress = run.Record.Progress;
            var slots = progress.Slots > 0 ? $", {progress.BusySlots:N0} of {Phrases.Count(progress.Slots, "slot")} busy" : "";
            return $"{Phrases.Duration(Elapsed)} so far{TimeLeft}{slots}";
        }
    }

    private string Evaluations => run.Record.EvaluationLimit is { } limit
        ? $"{run.Evaluations:N0} of {Phrases.Count(limit, "evaluation")}"
        : Phrases.Count(run.Evaluations, "evaluation");

    private double Elapsed => run.Record.Progress.ElapsedSeconds;

    // A target or a stall may end the run sooner than its limits.
    private string TimeLeft => Fraction is > 0 and double done
        ? $", {(stop.Target is null && stop.Stall is null ? "about" : "up to")} {Phrases.Duration(Elapsed * (1 - done) / done)} left"
        : "";

    /// <summary>A resume with more evaluations sets aside a limit that has been passed.</summary>
    private static double? Share(double used, double? limit) => used <= limit ? used / limit : null;
}
