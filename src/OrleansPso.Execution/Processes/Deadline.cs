using System.Diagnostics;
using OrleansPso.Core.Trials;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Processes;

/// <summary>Waiting that ends at a timeout or a cancellation, and needs no timer and so no thread of the pool. Several waits share the time.</summary>
internal sealed class Deadline(TimeSpan? timeout, CancellationToken cancellation = default)
{
    // A wait that lasts this much longer than it should shows that this process was stopped. A program that has finished meanwhile gets as long to be noticed.
    private static readonly TimeSpan Slice = TimeSpan.FromSeconds(1);

    private TimeSpan _left = timeout ?? TimeSpan.MaxValue;

    public static EvaluationFailedException TimedOut(TimeSpan? timeout) => new(FormattableString.Invariant($"Timed out after {timeout?.TotalSeconds} s."), TrialState.Timeout);

    /// <summary>Returns false if time ran out first.</summary>
    /// <param name="isDone">Asked before each wait.</param>
    /// <param name="wait">Returns whenever something has happened, and at the latest after the time that it is given.</param>
    public bool TryAwait(Func<bool> isDone, Func<TimeSpan, CancellationToken, bool> wait)
    {
        for (var looked = Stopwatch.GetTimestamp(); !isDone();)
        {
            cancellation.ThrowIfCancellationRequested();
            if (_left <= TimeSpan.Zero)
            {
                return false;
            }

            var asked = _left < Slice ? _left : Slice;
            wait(asked, cancellation);
            var now = Stopwatch.GetTimestamp();
            var passed = Stopwatch.GetElapsedTime(looked, now);
            (_left, looked) = (passed < asked + Slice ? _left - passed : _left > Slice ? _left : Slice, now);
        }

        return true;
    }

    public EvaluationFailedException TimedOut() => TimedOut(timeout);
}
