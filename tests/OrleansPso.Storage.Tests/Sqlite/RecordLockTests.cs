using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using OrleansPso.Storage.Sqlite;

namespace OrleansPso.Storage.Tests;

public sealed class RecordLockTests
{
    [Fact]
    public void A_lock_is_free_at_once_though_a_starting_child_has_a_copy_of_its_descriptor()
    {
        Needs.That(RecordLock.IsAvailable, "needs Linux");
        using var folder = new TempFolder();
        var path = folder.PathOf($"{Guid.NewGuid():N}.lock");
        var held = RecordLock.TryTake(path)!;
        var descriptor = Directory.GetFileSystemEntries("/proc/self/fd").Single(link => Path.GetFileName(new FileInfo(link).LinkTarget) == Path.GetFileName(path));
        using var copy = new SafeFileHandle(dup(int.Parse(Path.GetFileName(descriptor), CultureInfo.InvariantCulture)), ownsHandle: true);
        Assert.True(!copy.IsInvalid && RecordLock.IsHeld(path));

        held.Dispose();

        Assert.False(RecordLock.IsHeld(path));
    }

    [DllImport("libc")]
    private static extern int dup(int descriptor);
}
