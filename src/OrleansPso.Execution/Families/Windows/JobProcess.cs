using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace OrleansPso.Execution.Families.Windows;

/// <summary>
/// A process that is in a job object from its first instruction, which <c>Process.Start</c> can't arrange.
/// Windows empties the job when its handle is closed, also by the death of this process.
/// </summary>
internal sealed class JobProcess
{
    private const int ExtendedLimitInformation = 9;
    private const int LimitFlagsOffset = 16;
    private const int KillOnJobClose = 0x2000;

    // A crash must not wait for someone to close a dialog.
    private const int DieOnUnhandledException = 0x400;

    private const int HandleList = 0x20002;
    private const int JobList = 0x2000D;
    private const int UseStandardHandles = 0x100;
    private const int UnicodeEnvironment = 0x400;
    private const int BelowNormalPriority = 0x4000;
    private const int ExtendedStartupInfo = 0x80000;

    // Without this console, it doesn't hear its Ctrl+C.
    private const int NoWindow = 0x8000000;

    private readonly SafeFileHandle _job = CreateJobObjectW(0, 0);
    private readonly nint _process;

    /// <param name="start">What to start.</param>
    /// <param name="streams">Its stdin, stdout and stderr, which are all that it inherits.</param>
    /// <exception cref="Win32Exception">The system can't run it.</exception>
    public JobProcess(ProgramStart start, nint[] streams)
    {
        // A JOBOBJECT_EXTENDED_LIMIT_INFORMATION with only its flags set.
        var limits = new int[(Environment.Is64BitProcess ? 144 : 112) / sizeof(int)];
        limits[LimitFlagsOffset / sizeof(int)] = KillOnJobClose | DieOnUnhandledException;
        Check(SetInformationJobObject(_job, ExtendedLimitInformation, limits, limits.Length * sizeof(int)));

        nint size = 0;
        _ = InitializeProcThreadAttributeList(0, 2, 0, ref size);
        var (attributes, handles) = (Marshal.AllocHGlobal(size), GCHandle.Alloc((nint[])[_job.DangerousGetHandle(), .. streams], GCHandleType.Pinned));
        try
        {
            Check(InitializeProcThreadAttributeList(attributes, 2, 0, ref size));
            Check(UpdateProcThreadAttribute(attributes, 0, JobList, handles.AddrOfPinnedObject(), nint.Size, 0, 0));
            Check(UpdateProcThreadAttribute(attributes, 0, HandleList, handles.AddrOfPinnedObject() + nint.Size, streams.Length * nint.Size, 0, 0));
            var startup = new StartupInfo { Size = Marshal.SizeOf<StartupInfo>(), Flags = UseStandardHandles, Stdin = streams[0], Stdout = streams[1], Stderr = streams[2], Attributes = attributes };
            var (program, line) = WindowsCommandLine.Of(start);
            var environment = string.Concat(start.Environment.OrderBy(entry => entry[..entry.IndexOf('=', 1)], StringComparer.OrdinalIgnoreCase).Select(entry => $"{entry}\0"));

            // A PROCESS_INFORMATION begins with the handles of the process and its thread.
            var created = new nint[4];
            Check(CreateProcessW(
                program, $"{line}\0".ToCharArray(), 0, 0, true, UnicodeEnvironment | BelowNormalPriority | ExtendedStartupInfo | NoWindow, environment, start.Directory, in startup, created));
            _process = created[0];
            _ = CloseHandle(created[1]);
            DeleteProcThreadAttributeList(attributes);
        }
        finally
        {
            handles.Free();
            Marshal.FreeHGlobal(attributes);
        }
    }

    /// <summary>Gives the exit code. To be called once.</summary>
    public int AwaitExit()
    {
        _ = WaitForSingleObject(_process, Timeout.Infinite);
        var isKnown = GetExitCodeProcess(_process, out var exitCode);
        _ = CloseHandle(_process);
        return isKnown ? exitCode : IProcessFamily.LostExitCode;
    }

    public void KillJob()
    {
        _ = !_job.IsClosed && TerminateJobObject(_job, 1);
        _job.Dispose();
    }

    [DllImport("kernel32")]
    private static extern SafeFileHandle CreateJobObjectW(nint attributes, nint name);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool SetInformationJobObject(SafeFileHandle job, int kind, int[] information, int length);

    [DllImport("kernel32")]
    private static extern bool TerminateJobObject(SafeFileHandle job, int exitCode);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool InitializeProcThreadAttributeList(nint list, int count, int flags, ref nint size);

    [DllImport("kernel32", SetLastError = true)]
    private static extern bool UpdateProcThreadAttribute(nint list, int flags, nint attribute, nint value, nint size, nint previous, nint previousSize);

    [DllImport("kernel32")]
    private static extern void DeleteProcThreadAttributeList(nint list);

    [DllImport("kernel32", CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern bool CreateProcessW(
        string program, char[] line, nint processAttributes, nint threadAttributes, bool inheritsHandles, int flags, string environment, string directory, in StartupInfo startup, [Out] nint[] created);

    [DllImport("kernel32")]
    private static extern int WaitForSingleObject(nint handle, int milliseconds);

    [DllImport("kernel32")]
    private static extern bool GetExitCodeProcess(nint process, out int exitCode);

    [DllImport("kernel32")]
    private static extern bool CloseHandle(nint handle);

    private void Check(bool succeeded)
    {
        if (!succeeded)
        {
            var error = new Win32Exception();
            _job.Dispose();
            throw error;
        }
    }

    /// <summary>A STARTUPINFOEXW.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct StartupInfo
    {
        public int Size;
        public nint Reserved, Desktop, Title;
        public int X, Y, Width, Height, Columns, Rows, Fill, Flags;
        public short ShowWindow, ReservedCount;
        public nint ReservedBytes, Stdin, Stdout, Stderr, Attributes;
    }
}
