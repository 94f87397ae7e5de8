using System.ComponentModel;
using System.Diagnostics;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>A child and all that it starts, held so that they can be ended together.</summary>
/// <remarks>This class works anywhere, but reaches only descendants whose parents still live. Linux and Windows can do better.</remarks>
internal class ProcessFamily
{
    /// <summary>Enough that simulators on every core don't make the silo miss its probes.</summary>
    private const int Niceness = 5;

    public static ProcessFamily ForThisSystem() =>
        OperatingSystem.IsLinux() ? new LinuxFamily() : OperatingSystem.IsWindows() ? new WindowsFamily() : new ProcessFamily();

    public virtual Process Start(ProcessStartInfo start)
    {
        var root = Process.Start(start)!;
        if (!OperatingSystem.IsWindows())
        {
            Libc.LowerPriority(root.Id, Niceness);
        }

        return root;
    }

    /// <summary>Whether a child that exited like this never got as far as the user's program.</summary>
    public virtual bool FailedToStart(int exitCode, string stderr) => false;

    /// <summary>Gives a family that is still at work a moment to clean up, as mpirun must to free its shared memory.</summary>
    public virtual void AskToEnd(Process root, TimeSpan patience)
    {
        if (!OperatingSystem.IsWindows())
        {
            Libc.Terminate(root.Id);
            root.WaitForExit(patience);
        }
    }

    public virtual void End(Process root)
    {
        try
        {
            root.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is Win32Exception or AggregateException)
        {
            // It is exiting already, or runs as another user.
        }
    }
}
