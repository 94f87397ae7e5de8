using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>A job object, which Windows empties when its handle is closed, also by the death of this process.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WindowsFamily : ProcessFamily
{
    private const int ExtendedLimitInformation = 9;
    private const int KillOnJobClose = 0x2000;
    private const int LimitFlagsOffset = 16;

    private readonly SafeFileHandle _job = CreateJobObjectW(0, 0);

    public override Process Start(ProcessStartInfo start)
    {
        // Without this console, it doesn't hear its Ctrl+C.
        start.CreateNoWindow = true;
        var root = base.Start(start);

        // A JOBOBJECT_EXTENDED_LIMIT_INFORMATION with one flag set. If the job is refused, ending the tree still works.
        var limits = new int[(Environment.Is64BitProcess ? 144 : 112) / sizeof(int)];
        limits[LimitFlagsOffset / sizeof(int)] = KillOnJobClose;
        _ = SetInformationJobObject(_job, ExtendedLimitInformation, limits, limits.Length * sizeof(int)) && AssignProcessToJobObject(_job, root.SafeHandle);
        try
        {
            root.PriorityClass = ProcessPriorityClass.BelowNormal;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has finished already.
        }

        return root;
    }

    public override void End(Process root)
    {
        _job.Dispose();
        base.End(root);
    }

    [DllImport("kernel32")]
    private static extern SafeFileHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32")]
    private static extern bool SetInformationJobObject(SafeFileHandle job, int kind, int[] information, int length);

    [DllImport("kernel32")]
    private static extern bool AssignProcessToJobObject(SafeFileHandle job, SafeProcessHandle process);
}
