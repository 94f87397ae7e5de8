using System.Runtime.InteropServices;
using OrleansPso.Execution.Families.Unix;

namespace OrleansPso.Cli.Terminal;

/// <summary>Ctrl+C and its kin. The first asks to stop, the second to stop at once, and the third ends the process.</summary>
internal sealed class StopSignals : IDisposable
{
    private const PosixSignal FileSizeLimit = (PosixSignal)25;

    /// <summary>A wrapper such as <c>timeout</c> signals its child and then its whole group, which is one request.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly List<PosixSignalRegistration> _registrations;
    private readonly TimeProvider _time;
    private long _last;
    private int _received;

    public StopSignals(TimeProvider time)
    {
        _time = time;
        if (!OperatingSystem.IsWindows())
        {
            Libc.StopIgnoringSigInt();
        }

        PosixSignal[] stops = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        _registrations = [.. stops.Select(signal => PosixSignalRegistration.Create(signal, Receive))];
        if (!OperatingSystem.IsWindows())
        {
            // The write then fails as on a full disk, with a message, where the signal would end the process without one.
            _registrations.Add(PosixSignalRegistration.Create(FileSizeLimit, context => context.Cancel = true));
        }
    }

    public CancellationToken Stop => _stop.Token;

    public CancellationToken Abort => _abort.Token;

    /// <summary>The signal that asked to stop.</summary>
    public PosixSignal? First { get; private set; }

    // The sources hold nothing to free, and a signal that is on its way may still use them.
    public void Dispose() => _registrations.ForEach(registration => registration.Dispose());

    private void Receive(PosixSignalContext context)
    {
        lock (_stop)
        {
            if (_received == 0 || _time.GetElapsedTime(_last) > Echo)
            {
                _received++;
                First ??= context.Signal;
                _last = _time.GetTimestamp();
            }

            var source = _received switch { 1 => _stop, 2 => _abort, _ => null };
            context.Cancel = source is not null;
            _ = source?.CancelAsync();
        }
    }
}
