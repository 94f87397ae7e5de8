using OrleansPso.Problems.Model;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Runs;

/// <summary>How long a run has been running, over all its epochs, and how long it may.</summary>
internal sealed class RunClock(RunRecord run, Problem problem, TimeProvider time)
{
    private readonly long _started = time.GetTimestamp();

    public TimeSpan? Limit { get; } = run.TimeLimitUnder(problem.Stop.Time, problem.Stop.Evaluations);

    public TimeSpan Elapsed => TimeSpan.FromSeconds(run.Progress.ElapsedSeconds) + time.GetElapsedTime(_started);

    public bool IsUp => Limit is { } limit && Elapsed >= limit;
}
