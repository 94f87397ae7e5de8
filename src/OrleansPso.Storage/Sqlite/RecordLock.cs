using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace OrleansPso.Storage.Sqlite;

/// <summary>
/// Linux's lock on an open file. It is of the kind that SQLite needs anyway, and holds across machines on NFS, Lustre and GPFS.
/// The flock that .NET uses may be missing or local there, and .NET does not say so.
/// </summary>
internal static class RecordLock
{
    private const int Look = 36;
    private const int Take = 37;
    private const short Exclusive = 1;
    private const short Free = 2;
    private const int ReadWriteCreate = 0x42;
    private const int CloseOnExec = 0x80000;
    private const int EveryoneMayWrite = 0x1B6;
    private const int NoSuchFile = 2;
    private const int TryAgain = 11;
    private const int Denied = 13;

    public static bool IsAvailable => OperatingSystem.IsLinux() && Environment.Is64BitProcess;

    /// <summary>Null if someone holds it.</summary>
    /// <exception cref="IOException">The file system has no locks.</exception>
    public static IDisposable? TryTake(string path)
    {
        var file = Open(path, ReadWriteCreate) ?? throw Refusal(path);
        var whole = new Range { Type = Exclusive };
        if (fcntl(file, Take, ref whole) == 0)
        {
            return new Held(file);
        }

        using (file)
        {
            return Marshal.GetLastPInvokeError() is TryAgain or Denied ? null : throw Refusal(path);
        }
    }

    /// <summary>Looking takes nothing, so it can't turn anyone away.</summary>
    public static bool IsHeld(string path)
    {
        using var file = Open(path, flags: 0);
        var whole = new Range { Type = Exclusive };
        return file is not null && (fcntl(file, Look, ref whole) == 0 ? whole.Type != Free : throw Refusal(path));
    }

    private static SafeFileHandle? Open(string path, int flags) =>
        open([.. System.Text.Encoding.UTF8.GetBytes(path), 0], flags | CloseOnExec, EveryoneMayWrite) is >= 0 and var descriptor
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : Marshal.GetLastPInvokeError() == NoSuchFile ? null : throw Refusal(path);

    private static IOException Refusal(string path) => new($"{path} can't be locked ({Marshal.GetLastPInvokeErrorMessage()}). {LockFiles.Remedy}");

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags, int mode);

    [DllImport("libc", SetLastError = true)]
    private static extern int fcntl(SafeFileHandle file, int command, ref Range range);

    /// <summary>Closing is not enough: a child that is being started shares the lock until it has become its program.</summary>
    private sealed class Held(SafeFileHandle file) : IDisposable
    {
        public void Dispose()
        {
            if (!file.IsClosed)
            {
                var whole = new Range { Type = Free };
                _ = fcntl(file, Take, ref whole);
                file.Dispose();
            }
        }
    }

    /// <summary>A <c>struct flock</c>, whose other fields stay 0 for the whole file.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 32)]
    private struct Range
    {
        public short Type;
    }
}
