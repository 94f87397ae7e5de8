namespace OrleansPso.Storage.Sqlite;

/// <summary>
/// Which runs have a live process. The operating system frees a file lock however its process ends, and .NET opens
/// files so that children don't inherit them.
/// </summary>
/// <remarks>
/// Linux has a <see cref="RecordLock"/>. Elsewhere, and in release 1, looking at a lock means holding it for a moment, which must not turn away a process
/// that wants the run. So there are two files: would-be owners compete for <c>.owner</c>, and the winner then waits for <c>.alive</c>,
/// the one that is looked at.
/// </remarks>
internal sealed class LockFiles(string directory)
{
    public const string Remedy = "Choose a folder on a disk that has file locks, with --store.";

    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(30);

    public IDisposable? TryLock(string id)
    {
        Directory.CreateDirectory(directory);
        var held = RecordLock.IsAvailable ? RecordLock.TryTake(RecordPath(id)) : TryHoldOpen(id);
        if (held is not null && !IsHeld(id))
        {
            held.Dispose();
            throw new IOException($"its file locks have no effect, so a live run could not be told from an interrupted one. {Remedy}");
        }

        return held;
    }

    public bool IsHeld(string id) => (RecordLock.IsAvailable && RecordLock.IsHeld(RecordPath(id))) || IsHeldOpen(id);

    /// <summary>Tidies up after a deleted run.</summary>
    public void Remove(string id)
    {
        try
        {
            File.Delete(RecordPath(id));
            File.Delete(AlivePath(id));
            File.Delete(OwnerPath(id));
        }
        catch (IOException)
        {
            // Windows can't delete a file that is open. It is empty, and its id is never used again.
        }
    }

    private static FileStream? TryOpenAlone(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (IsLockConflict(error))
        {
            return null;
        }
    }

    // ERROR_SHARING_VIOLATION, or EWOULDBLOCK as Linux and the BSDs number it.
    private static bool IsLockConflict(IOException error) =>
        error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);

    private Held? TryHoldOpen(string id)
    {
        if (TryOpenAlone(OwnerPath(id)) is not { } owner)
        {
            return null;
        }

        FileStream? alive = null;
        try
        {
            return SpinWait.SpinUntil(() => (alive = TryOpenAlone(AlivePath(id))) is not null, LongestLook) ? new Held(owner, alive!) : null;
        }
        finally
        {
            if (alive is null)
            {
                owner.Dispose();
            }
        }
    }

    private bool IsHeldOpen(string id)
    {
        try
        {
            File.OpenHandle(AlivePath(id), FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
        catch (IOException error) when (IsLockConflict(error))
        {
            return true;
        }
    }

    private string RecordPath(string id) => Path.Combine(directory, id + ".lock");

    private string OwnerPath(string id) => Path.Combine(directory, id + ".owner");

    private string AlivePath(string id) => Path.Combine(directory, id + ".alive");

    private sealed class Held(FileStream owner, FileStream alive) : IDisposable
    {
        // In this order, whoever sees the run as interrupted can also take it.
        public void Dispose()
        {
            owner.Dispose();
            alive.Dispose();
        }
    }
}
