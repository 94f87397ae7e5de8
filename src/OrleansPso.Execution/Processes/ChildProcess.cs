using System.ComponentModel;
using OrleansPso.Execution.Families;
using OrleansPso.Execution.Families.Unix;
using OrleansPso.Execution.Families.Windows;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Processes;

/// <summary>A running objective. When it is ended or disposed, so is everything that it started.</summary>
/// <remarks>
/// Its output reaches the sink only while the caller waits, and on the caller's thread. Process libraries such as CliWrap are asynchronous,
/// so they stall with a busy thread pool, and they can't reach descendants whose parent has exited.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>For a helper such as <c>tee</c> to pass on the last output of a program that has exited.</summary>
    private static readonly TimeSpan TimeToLinger = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan TimeToDrain = TimeSpan.FromSeconds(5);
    private static readonly ReaderWriterLockSlim Launching = new();

    private readonly int _signalsAtLaunch = StraySignals.Received;
    private readonly TextTail _stdoutTail = new();
    private readonly TextTail _stderrTail = new();
    private readonly StreamDecoder _stdout;
    private readonly StreamDecoder _stderr;
    private readonly IProcessFamily _family;
    private bool _ended;

    /// <exception cref="ObjectiveUnavailableException">The program can't be started.</exception>
    public ChildProcess(Invocation invocation, params ITextSink[] stdout)
    {
        (Invocation, _stdout, _stderr) = (invocation, new([new ColourFilter(_stdoutTail), .. stdout]), new(new ColourFilter(_stderrTail)));
        _family = Start();
    }

    public Invocation Invocation { get; }

    /// <summary>As of the last wait.</summary>
    public bool HasExited => _family.ExitCode is not null;

    /// <inheritdoc cref="IProcessFamily.IsWaitingForInput"/>
    public bool IsWaitingForInput => _family.IsWaitingForInput;

    /// <inheritdoc cref="IProcessFamily.IsBusy"/>
    public bool IsBusy => _family.IsBusy;

    public Transcript Transcript => new(Invocation.CommandLine, _stdoutTail.ToString(), _stderrTail.ToString());

    /// <summary>
    /// Call after writing a program. A child that is being launched holds copies of all open files for an instant,
    /// and Linux refuses to run a file that anyone has open for writing.
    /// </summary>
    public static void AwaitLaunchesInProgress()
    {
        Launching.EnterWriteLock();
        Launching.ExitWriteLock();
    }

    public void ClearTranscript()
    {
        _stdoutTail.Clear();
        _stderrTail.Clear();
    }

    /// <inheritdoc cref="IProcessFamily.Send"/>
    public void Send(byte[] input) => _family.Send(input);

    /// <inheritdoc cref="IProcessFamily.CloseInput"/>
    public void CloseInput() => _family.CloseInput();

    /// <inheritdoc cref="IProcessFamily.Await"/>
    public bool Await(TimeSpan time, CancellationToken cancellation = default) => !_ended && _family.Await(time, cancellation);

    /// <summary>Returns false if time ran out first.</summary>
    public bool AwaitExit(Deadline deadline) => deadline.TryAwait(() => HasExited, _family.Await);

    /// <summary>Once it has exited: collects the rest of its output, ends what it left behind and gives its exit code.</summary>
    /// <exception cref="ObjectiveUnavailableException">The program never started.</exception>
    /// <exception cref="VoidAttemptException">Its exit code says nothing.</exception>
    public int Finish()
    {
        new Deadline(TimeToLinger).TryAwait(() => _stdout.IsFinished, _family.Await);
        End();
        var exitCode = _family.ExitCode!.Value;
        if (exitCode != 0 && UnixChild.FailedToStart(exitCode, _stderrTail.ToString()))
        {
            throw CannotRun(_stderrTail.ToString().Trim());
        }

        if (exitCode == IProcessFamily.LostExitCode)
        {
            throw ObjectiveUnavailableException.CannotStart(Invocation, "other code in this process collects the exit codes of all children, so pso can't tell how it ended");
        }

        return StraySignals.Explain(exitCode, _signalsAtLaunch) ? throw new VoidAttemptException() : exitCode;
    }

    /// <summary>Ends it and its descendants, by force if they take long. Afterwards nothing more reaches the sink.</summary>
    public void End()
    {
        if (_ended)
        {
            return;
        }

        _ended = true;
        if (!HasExited)
        {
            _family.AskToEnd(TimeToCleanUp);
        }

        _family.Kill();
        new Deadline(TimeToDrain).TryAwait(() => HasExited && _stdout.IsFinished && _stderr.IsFinished, _family.Await);
        _stdout.Finish();
        _stderr.Finish();
    }

    public void Dispose()
    {
        End();
        _family.Dispose();
    }

    private IProcessFamily Start()
    {
        var start = new ProgramStart(ProgramFinder.Find(Invocation), [.. Invocation.Arguments.Skip(1)], Invocation.Directory, ChildEnvironment.For(Invocation));
        if (OperatingSystem.IsWindows() && WindowsCommandLine.Objection(start.File, start.Arguments, Invocation.Choices) is { } objection)
        {
            throw ObjectiveUnavailableException.CannotStart(Invocation, objection);
        }

        Launching.EnterReadLock();
        try
        {
            return OperatingSystem.IsWindows() ? new WindowsFamily(start, _stdout, _stderr)
                : OperatingSystem.IsLinux() ? new LinuxFamily(start, _stdout, _stderr)
                : new UnixFamily(start, _stdout, _stderr);
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            // The program has been found, so a file that is missing is its interpreter.
            throw error is Win32Exception { NativeErrorCode: 2 } && !OperatingSystem.IsWindows() ? CannotRun(error.Message) : ObjectiveUnavailableException.CannotStart(Invocation, error.Message);
        }
        finally
        {
            Launching.ExitReadLock();
        }
    }

    private ObjectiveUnavailableException CannotRun(string error) =>
        ObjectiveUnavailableException.CannotStart(Invocation, $"the system can't run it; check a script's #! line, and that its lines don't end in CRLF ({error})");
}
