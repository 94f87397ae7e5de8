using System.Diagnostics;
using OrleansPso.Execution.Directories;
using OrleansPso.Execution.Output;
using OrleansPso.Execution.Processes;

namespace OrleansPso.Execution.Workers;

/// <summary>One long-lived process that answers a line with a line. Used by one thread at a time.</summary>
internal sealed class Worker : IDisposable
{
    /// <summary>How long it must be seen waiting for input, while we wait for its answer, before that is called a deadlock.</summary>
    private static readonly TimeSpan Deadlock = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(5);

    private readonly AnswerInbox _inbox;
    private readonly ChildProcess _child;
    private long? _waitingSince;

    public Worker(Invocation invocation, string? answerMarker, bool allowsSeries)
    {
        _inbox = new AnswerInbox(answerMarker, allowsSeries);
        _child = new ChildProcess(invocation, new ColourFilter(_inbox));
    }

    public bool HasAnswered { get; private set; }

    /// <summary>It ended of its own accord, with exit code 0, instead of giving the last answer that was awaited.</summary>
    public bool HasRetired { get; private set; }

    public Transcript Transcript => _child.Transcript;

    /// <summary>Before its first point: waits until it has stopped computing, where the system tells that.</summary>
    public void AwaitQuiet(Deadline deadline) => deadline.TryAwait(() => !_child.IsBusy, (_, cancellation) => _child.Await(LookInterval, cancellation));

    /// <summary>Takes in what it has done while it was idle, and says whether it still runs.</summary>
    public bool CatchUp()
    {
        // A pipe is emptied in a few reads, unless the worker keeps printing.
        for (var read = 0; read < 4 && _child.Await(TimeSpan.Zero);)
        {
            read++;
        }

        return !_child.HasExited;
    }

    /// <exception cref="EvaluationFailedException">There is no answer, and the worker is of no further use.</exception>
    public string Ask(byte[] line, Deadline deadline)
    {
        if (HasAnswered)
        {
            if (!_inbox.IsEmpty)
            {
                throw new EvaluationFailedException(
                    "The worker printed more than one answer for a point, so its results can't be told apart. Print other numbers and objects to stderr.");
            }

            _child.ClearTranscript();
        }

        _child.Send(line);
        return AwaitAnswer(deadline);
    }

    public string AwaitAnswer(Deadline deadline)
    {
        _waitingSince = null;
        if (!deadline.TryAwait(() => !_inbox.IsEmpty || _child.HasExited, AwaitUnlessDeadlocked))
        {
            throw deadline.TimedOut();
        }

        if (_inbox.IsEmpty)
        {
            var exitCode = _child.Finish();
            _inbox.EndLine();
            if (_inbox.IsEmpty)
            {
                HasRetired = HasAnswered && exitCode == 0;
                throw new EvaluationFailedException($"The worker exited with {ExitCodes.Describe(exitCode)} before it answered.");
            }
        }

        HasAnswered = true;
        return _inbox.Take();
    }

    /// <summary>Closes its stdin, which is how a worker learns that the run is over.</summary>
    public void AskToExit() => _child.CloseInput();

    public void AwaitExit(Deadline deadline) => _child.AwaitExit(deadline);

    /// <summary>Ends it at once. Its transcript is complete afterwards.</summary>
    public void Dispose()
    {
        _child.Dispose();
        Folders.Remove(_child.Invocation.Directory);
    }

    private bool AwaitUnlessDeadlocked(TimeSpan time, CancellationToken cancellation)
    {
        var happened = _child.Await(time, cancellation);
        _waitingSince = !happened && _child.IsWaitingForInput ? _waitingSince ?? Stopwatch.GetTimestamp() : null;
        return _waitingSince is not { } since || Stopwatch.GetElapsedTime(since) < Deadlock ? happened : throw new EvaluationFailedException(
            "The worker waits for more input without having answered. It must read one line, print a number or a JSON object on one line, and flush stdout.");
    }
}
