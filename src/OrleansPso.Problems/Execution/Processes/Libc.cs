using System.Runtime.InteropServices;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>The few Unix calls that .NET doesn't offer. A process that has gone meanwhile is never an error here.</summary>
internal static class Libc
{
    private const int SigInt = 2;
    private const int SigKill = 9;
    private const int SigPipe = 13;
    private const int SigTerm = 15;
    private const int OneProcess = 0;

    public static void Kill(int process) => _ = kill(process, SigKill);

    public static void Terminate(int process) => _ = kill(process, SigTerm);

    /// <summary>Negative if there is no such process.</summary>
    public static int SessionOf(int process) => getsid(process);

    public static void LowerPriority(int process, int steps) => _ = setpriority(OneProcess, process, getpriority(OneProcess, 0) + steps);

    /// <summary>
    /// .NET ignores SIGPIPE and its children inherit that, so <c>producer | head</c> would never end in them.
    /// A handler that does nothing is the same to this process, and is not inherited.
    /// </summary>
    public static void GiveChildrenDefaultSigPipe() => _ = signal(SigPipe, NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "getpid"));

    /// <summary>A shell script's background jobs inherit an ignored SIGINT, and .NET then installs no handler for it.</summary>
    public static void StopIgnoringSigInt() => _ = signal(SigInt, handler: 0);

    [DllImport("libc")]
    private static extern int kill(int pid, int signal);

    [DllImport("libc")]
    private static extern int getsid(int pid);

    [DllImport("libc")]
    private static extern int getpriority(int which, int who);

    [DllImport("libc")]
    private static extern int setpriority(int which, int who, int priority);

    [DllImport("libc")]
    private static extern nint signal(int signal, nint handler);
}
