using System.Runtime.InteropServices;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>The few Unix calls that .NET doesn't offer. A process that has gone meanwhile is never an error here.</summary>
internal static class Libc
{
    public const int SigPipe = 13;

    private const int SigInt = 2;
    private const int SigKill = 9;
    private const int SigTerm = 15;
    private const int Ignored = 1;
    private const int OneProcess = 0;
    private const int OneGroup = 1;
    private const int NoHang = 1;
    private const int PidfdOpen = 434;

    /// <summary>A negative id stands for the group that the process leads.</summary>
    public static void Kill(int process) => _ = kill(process, SigKill);

    /// <inheritdoc cref="Kill"/>
    public static void Terminate(int process) => _ = kill(process, SigTerm);

    /// <summary>Negative if there is no such process.</summary>
    public static int SessionOf(int process) => getsid(process);

    /// <summary>Also that of the children which it has started already, if it leads a group.</summary>
    public static void LowerPriority(int process, int steps)
    {
        var priority = getpriority(OneProcess, 0) + steps;
        _ = setpriority(OneGroup, process, priority) == 0 || setpriority(OneProcess, process, priority) == 0;
    }

    /// <summary>The exit code of a child as a shell gives it, or null if it still runs.</summary>
    public static int? Reap(int child) => waitpid(child, out var status, NoHang) switch
    {
        0 => null,
        < 0 => IProcessFamily.LostExitCode,
        _ => (status & 0x7F) == 0 ? (status >> 8) & 0xFF : 128 + (status & 0x7F),
    };

    /// <summary>A descriptor that becomes readable when the process exits. Negative before Linux 5.3, and on other systems.</summary>
    public static int OpenExitSignal(int process) => OperatingSystem.IsLinux() ? (int)syscall(PidfdOpen, process, 0) : -1;

    /// <summary>
    /// .NET ignores SIGPIPE and its children inherit that, so <c>producer | head</c> would never end in them.
    /// A handler that does nothing is the same to this process, and is not inherited.
    /// </summary>
    public static void GiveChildrenDefaultSigPipe() => _ = signal(SigPipe, NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getpid"));

    /// <summary>A shell script's background jobs inherit an ignored SIGINT, and .NET then installs no handler for it.</summary>
    public static void StopIgnoringSigInt() => _ = signal(SigInt, handler: 0);

    /// <summary>While SIGCHLD is ignored, as a careless parent may leave it, the system throws every child's exit code away.</summary>
    public static void StopIgnoringSigChld()
    {
        // A struct sigaction begins with its handler.
        var (sigChld, action) = (OperatingSystem.IsLinux() ? 17 : 20, new nint[32]);
        _ = sigaction(sigChld, 0, action) == 0 && action[0] == Ignored ? signal(sigChld, handler: 0) : 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    public static extern int Poll(ref PollRequest first, nuint count, int milliseconds);

    [DllImport("libc", EntryPoint = "read")]
    public static extern nint Read(int descriptor, ref byte first, nint count);

    [DllImport("libc", EntryPoint = "write")]
    public static extern nint Write(int descriptor, in byte first, nint count);

    [DllImport("libc", EntryPoint = "close")]
    public static extern int Close(int descriptor);

    [DllImport("libc")]
    private static extern int kill(int pid, int signal);

    [DllImport("libc")]
    private static extern int getsid(int pid);

    [DllImport("libc")]
    private static extern int getpriority(int which, int who);

    [DllImport("libc")]
    private static extern int setpriority(int which, int who, int priority);

    [DllImport("libc")]
    private static extern int waitpid(int pid, out int status, int options);

    [DllImport("libc")]
    private static extern nint syscall(nint number, nint first, nint second);

    [DllImport("libc")]
    private static extern nint signal(int signal, nint handler);

    [DllImport("libc")]
    private static extern int sigaction(int signal, nint action, [Out] nint[] old);

    /// <summary>A <c>pollfd</c>. One with a negative descriptor is left out.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct PollRequest(int Descriptor, short Wanted = PollRequest.Readable, short Happened = 0)
    {
        public const short Readable = 1;
        public const short Writable = 4;
    }
}
