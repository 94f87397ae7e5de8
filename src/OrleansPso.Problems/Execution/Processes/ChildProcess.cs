using System.ComponentModel;
using System.Diagnostics;
using OrleansPso.Problems.Execution.Output;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>A running objective. When it is ended or disposed, so is everything that it started.</summary>
/// <remarks>
/// Every wait blocks the caller or a dedicated thread. Process libraries such as CliWrap are asynchronous, so they
/// stall with a busy thread pool, and they can't reach descendants whose parent has exited.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>For a helper such as <c>tee</c> to pass on the last output of a program that has exited.</summary>
    private const int SlicesToLinger = 3;

    private const int SlicesToDrain = 50;

    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(3);
    private static readonly ReaderWriterLockSlim Launching = new();

    private readonly ProcessFamily _family = ProcessFamily.ForThisSystem();
    private readonly int _signalsAtLaunch = StraySignals.Received;
    private readonly TextTail _stdout = new();
    private readonly TextTail _stderr = new();
    private readonly Process _process;
    private readonly OutputPump[] _pumps;
    private bool _ended;

    /// <exception cref="ObjectiveUnavailableException">The program can't be started.</exception>
    public ChildProcess(Launch launch, ITextSink stdout)
    {
        Launch = launch;
        _process = Start();
        Stdin = new InputPipe(_process.StandardInput.BaseStream);
        _pumps = [new(_process.StandardOutput.BaseStream, new ColourFilter(_stdout), stdout), new(_process.StandardError.BaseStream, new ColourFilter(_stderr))];
    }

    public Launch Launch { get; }

    public InputPipe Stdin { get; }

    public bool HasExited => _process.HasExited;

    public bool IsWaitingForInput => OperatingSystem.IsLinux() && ProcFiles.IsWaitingForInput(_process.Id);

    public Transcript Transcript => new(Launch.CommandLine, _stdout.ToString(), _stderr.ToString());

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
        _stdout.Clear();
        _stderr.Clear();
    }

    public bool AwaitExit(TimeSpan time) => _process.WaitForExit(time);

    /// <summary>Once it has exited: collects the rest of its output, ends what it left behind and gives its exit code.</summary>
    /// <exception cref="ObjectiveUnavailableException">The program never started.</exception>
    /// <exception cref="StrayStopSignalException">It died of a signal that was meant for this process.</exception>
    public int Finish()
    {
        _pumps[0].AwaitEnd(SlicesToLinger);
        End();
        var exitCode = _process.ExitCode;
        if (_family.FailedToStart(exitCode, _stderr.ToString()))
        {
            throw ObjectiveUnavailableException.CannotStart(
                Launch, $"the system can't run it; check a script's #! line, and that its lines don't end in CRLF ({_stderr.ToString().Trim()})");
        }

        return StraySignals.Explain(exitCode, _signalsAtLaunch) ? throw new StrayStopSignalException() : exitCode;
    }

    /// <summary>Ends it and its descendants, by force if they take long. Afterwards nothing more reaches the sink.</summary>
    public void End()
    {
        if (_ended)
        {
            return;
        }

        _ended = true;
        if (!_process.HasExited)
        {
            _family.AskToEnd(_process, TimeToCleanUp);
        }

        _family.End(_process);
        _process.WaitForExit(Deadline.Slice * SlicesToDrain);
        foreach (var pump in _pumps)
        {
            pump.AwaitEnd(SlicesToDrain);
            pump.Detach();
        }
    }

    public void Dispose()
    {
        End();
        Stdin.Close();
        _process.Dispose();
    }

    private Process Start()
    {
        var start = new ProcessStartInfo("", Launch.Arguments.Skip(1))
        {
            WorkingDirectory = Launch.Directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        ChildEnvironment.Prepare(start.Environment, Launch);
        start.FileName = ProgramFinder.Find(Launch, start.Environment.TryGetValue("PATH", out var path) ? path : null);

        Launching.EnterReadLock();
        try
        {
            return _family.Start(start);
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            throw ObjectiveUnavailableException.CannotStart(Launch, error.Message);
        }
        finally
        {
            Launching.ExitReadLock();
        }
    }
}
