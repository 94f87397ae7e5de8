using System.Buffers;
using System.Diagnostics;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>A child and its process group. One <c>poll</c> on the caller's thread serves its three pipes and its exit, so it needs no thread of its own.</summary>
internal class UnixFamily : IProcessFamily
{
    /// <summary>Enough that simulators on every core don't make the silo miss its probes.</summary>
    private const int Niceness = 5;

    private const int Stdin = 0;
    private const int Exit = 3;
    private const int Cancelled = 4;
    private const int ReadLength = 32 * 1024;
    private const int LongestBlindWait = 100;

    /// <summary>PIPE_BUF: a pipe that is writable takes so much without blocking.</summary>
    private static readonly int WriteLength = OperatingSystem.IsLinux() ? 4096 : 512;

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(20);

    private readonly UnixChild _root;
    private readonly StreamDecoder[] _outputs;

    // Those of the three pipes, and then the exit signal's. Each is negative once it is closed.
    private readonly int[] _descriptors;

    private ReadOnlyMemory<byte> _unwritten;
    private bool _closesInput;
    private int _blindWait = 1;

    public UnixFamily(ProgramStart start, StreamDecoder stdout, StreamDecoder stderr)
    {
        (_root, _outputs) = (UnixChild.Start(start), [stdout, stderr]);
        Libc.LowerPriority(Id, Niceness);
        _descriptors = [.. _root.Pipes.Select(pipe => (int)pipe.SafePipeHandle.DangerousGetHandle()), Libc.OpenExitSignal(Id)];
    }

    public int Id => _root.Id;

    public int? ExitCode { get; private set; }

    public bool IsWaitingForInput => OperatingSystem.IsLinux() && _unwritten.IsEmpty && ProcFiles.IsWaitingForInput(Id);

    public bool IsBusy => OperatingSystem.IsLinux() && ExitCode is null && ProcFiles.IsBusy(Id);

    /// <summary>Once the root has gone, a process with its id is a stranger, and so are the session and the group of that id.</summary>
    protected bool IsIdReused => ExitCode is not null && Libc.SessionOf(Id) >= 0;

    public void Send(byte[] input) => _unwritten = _descriptors[Stdin] < 0 ? default : _unwritten.IsEmpty ? input : [.. _unwritten.Span, .. input];

    public void CloseInput()
    {
        _closesInput = true;
        if (_unwritten.IsEmpty)
        {
            Close(Stdin);
        }
    }

    public bool Await(TimeSpan time, CancellationToken cancellation = default)
    {
        using var wakeup = cancellation.CanBeCanceled ? Wakeup.On(cancellation) : default;
        Span<Libc.PollRequest> requests =
        [
            new(_unwritten.IsEmpty ? -1 : _descriptors[Stdin], Libc.PollRequest.Writable), new(_descriptors[1]), new(_descriptors[2]),
            new(_descriptors[Exit]), new(cancellation.CanBeCanceled ? Wakeup.Descriptor : -1),
        ];

        // Without a signal for it, the exit is looked for soon after the last activity, and then ever less often.
        var isBlind = ExitCode is null && _descriptors[Exit] < 0;
        var ready = Libc.Poll(ref requests[0], (nuint)requests.Length, (int)Math.Ceiling(Math.Min(time.TotalMilliseconds, isBlind ? _blindWait : int.MaxValue)));
        _blindWait = ready > 0 ? 1 : Math.Min(2 * _blindWait, LongestBlindWait);
        for (var i = 0; i < requests.Length; i++)
        {
            if (ready > 0 && requests[i].Happened != 0)
            {
                Serve(i, requests[i].Happened);
            }
        }

        ExitCode ??= isBlind ? _root.Reap() : null;
        return ready > 0 || (isBlind && ExitCode is not null);
    }

    public virtual void AskToEnd(TimeSpan patience)
    {
        Libc.Terminate(-Id);
        AwaitWhile(() => ExitCode is null, patience);
    }

    public virtual void Kill()
    {
        if (!IsIdReused)
        {
            Libc.Kill(-Id);
        }

        if (ExitCode is null)
        {
            Libc.Kill(Id);
        }
    }

    public void Dispose()
    {
        for (var i = 0; i < _descriptors.Length; i++)
        {
            Close(i);
        }
    }

    protected void AwaitWhile(Func<bool> condition, TimeSpan patience)
    {
        var started = Stopwatch.GetTimestamp();
        do
        {
            Await(LookInterval);
        }
        while (condition() && Stopwatch.GetElapsedTime(started) < patience);
    }

    private void Serve(int number, short happened)
    {
        switch (number)
        {
            case Stdin:
                Write(canTake: happened == Libc.PollRequest.Writable);
                break;
            case Exit:
                ExitCode = _root.Reap();
                Close(Exit);
                break;
            case Cancelled:
                Wakeup.Clear();
                break;
            default:
                Read(number);
                break;
        }
    }

    private void Write(bool canTake)
    {
        // The child may have closed its stdin, which is its right.
        var written = canTake ? (int)Libc.Write(_descriptors[Stdin], in _unwritten.Span[0], Math.Min(_unwritten.Length, WriteLength)) : -1;
        _unwritten = written < 0 ? default : _unwritten[written..];
        if (written < 0 || (_closesInput && _unwritten.IsEmpty))
        {
            Close(Stdin);
        }
    }

    private void Read(int number)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(ReadLength);
        if ((int)Libc.Read(_descriptors[number], ref buffer[0], ReadLength) is > 0 and var count)
        {
            _outputs[number - 1].Append(buffer.AsSpan(0, count));
        }
        else
        {
            _outputs[number - 1].Finish();
            Close(number);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private void Close(int number)
    {
        if (number != Exit)
        {
            _root.Pipes[number].Dispose();
        }
        else if (_descriptors[Exit] >= 0)
        {
            _ = Libc.Close(_descriptors[Exit]);
        }

        _descriptors[number] = -1;
    }
}
