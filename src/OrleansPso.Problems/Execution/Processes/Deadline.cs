using System.Diagnostics;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Waiting that ends at a timeout or a cancellation, and needs no timer and so no thread of the pool.</summary>
internal readonly struct Deadline(TimeSpan? timeout, CancellationToken cancellation)
{
    public static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    // A slice that lasts this much longer shows that this process was stopped. A program that has finished meanwhile gets as long to be noticed.
    private static readonly TimeSpan Suspension = TimeSpan.FromSeconds(1);

    /// <summary>Calls <paramref name="wait"/> with short times until it returns true.</summary>
    /// <exception cref="EvaluationFailedException">Time ran out first.</exception>
    public void Await(Func<TimeSpan, bool> wait)
    {
        var (left, looked) = (timeout ?? TimeSpan.MaxValue, Stopwatch.GetTimestamp());
        while (left > TimeSpan.Zero)
        {
            cancellation.ThrowIfCancellationRequested();
            if (wait(TimeSpan.FromMilliseconds(Math.Clamp(left.TotalMilliseconds, 1, Slice.TotalMilliseconds))))
            {
                return;
            }

            var now = Stopwatch.GetTimestamp();
            var passed = Stopwatch.GetElapsedTime(looked, now);
            (left, looked) = (passed < Slice + Suspension ? left - passed : left > Suspension ? left : Suspension, now);
        }

        throw new EvaluationFailedException(FormattableString.Invariant($"Timed out after {timeout?.TotalSeconds} s."), EvaluationStatus.Timeout);
    }
}
