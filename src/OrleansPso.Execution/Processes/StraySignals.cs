using System.Runtime.InteropServices;

namespace OrleansPso.Execution.Processes;

/// <summary>
/// Notices a child that died of a signal meant for this process: a service manager may send SIGTERM to every process
/// of the service, and Ctrl+C reaches a child in the instant before it has its own session.
/// </summary>
internal static class StraySignals
{
    /// <summary>The child's death can be seen before this process's own copy of the signal.</summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromMilliseconds(500);

    private static int _received;

    static StraySignals()
    {
        foreach (var signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM })
        {
            // Only listens, and is rooted for good. What the signal does stays the host's business.
            GCHandle.Alloc(PosixSignalRegistration.Create(signal, _ => Interlocked.Increment(ref _received)));
        }
    }

    public static int Received => Volatile.Read(ref _received);

    public static bool Explain(int exitCode, int receivedAtLaunch) =>
        exitCode is 128 + 2 or 128 + 15 && SpinWait.SpinUntil(() => Received != receivedAtLaunch, Delivery);
}
