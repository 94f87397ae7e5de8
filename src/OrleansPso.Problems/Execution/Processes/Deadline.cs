using System.Diagnostics;
using OrleansPso.Problems.Model;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Waiting that ends at a timeout or a cancellation, and needs no timer and so no thread of the pool.</summary>
internal sealed class Deadline(TimeSpan? timeout, CancellationToken cancellation)
{
    public static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    // A slice that lasts this much longer shows that this process was stopped. A program that has finished meanwhile gets as long to be noticed.
    private static readonly TimeSpan Suspension = TimeSpan.FromSeconds(1);

    private TimeSpan _left = timeout ?? TimeSpan.MaxValue;

    /// <summary>Calls <paramref name="wait"/> with short times until it returns true. Several waits share the time.</summary>
    /// <exception cref="EvaluationFailedException">Time ran out first.</exception>
    public void Await(Func<TimeSpan, bool> wait)
    {
        var looked = Stopwatch.GetTimestamp();
        while (_left > TimeSpan.Zero)
        {
            cancellation.ThrowIfCancellationRequested();
            var isDone = wait(TimeSpan.FromMilliseconds(Math.Clamp(_left.TotalMilliseconds, 1, Slice.TotalMilliseconds)));
            var now = Stopwatch.GetTimestamp();
            var passed = Stopwatch.GetElapsedTime(looked, now);
            (_left, looked) = (passed < Slice + Suspension ? _left - passed : _left > Suspension ? _left : Suspension, now);
            if (isDone)
            {
                return;
            }
        }

        throw new EvaluationFailedException(FormattableString.Invariant($"Timed out after {timeout?.TotalSeconds} s."), EvaluationStatus.Timeout);
    }
}
