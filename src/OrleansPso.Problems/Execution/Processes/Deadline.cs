using System.Diagnostics;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Waiting that ends at a timeout or a cancellation, and needs no timer and so no thread of the pool.</summary>
internal readonly struct Deadline(TimeSpan? timeout, CancellationToken cancellation)
{
    public static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    private readonly long _started = Stopwatch.GetTimestamp();

    /// <summary>Calls <paramref name="wait"/> with short times until it returns true.</summary>
    /// <exception cref="EvaluationFailedException">Time ran out first.</exception>
    public void Await(Func<TimeSpan, bool> wait)
    {
        var left = Slice;
        while (left > TimeSpan.Zero)
        {
            cancellation.ThrowIfCancellationRequested();
            left = timeout - Stopwatch.GetElapsedTime(_started) ?? Slice;
            if (wait(TimeSpan.FromMilliseconds(Math.Clamp(left.TotalMilliseconds, 1, Slice.TotalMilliseconds))))
            {
                return;
            }
        }

        throw new EvaluationFailedException(FormattableString.Invariant($"Timed out after {timeout?.TotalSeconds} s."), EvaluationStatus.Timeout);
    }
}
