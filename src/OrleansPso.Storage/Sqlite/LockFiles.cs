namespace OrleansPso.Storage.Sqlite;

/// <summary>
/// Which runs have a live process. The operating system frees a file lock however its process ends, and .NET opens
/// files so that children don't inherit them.
/// </summary>
/// <remarks>
/// Looking at a lock means holding it for a moment, which must not turn away a process that wants the run. So there are
/// two files: would-be owners compete for <c>.owner</c>, and the winner then waits for <c>.alive</c>, the one that is looked at.
/// </remarks>
internal sealed class LockFiles(string directory)
{
    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(30);

    public IDisposable? TryLock(string id)
    {
        Directory.CreateDirectory(directory);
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

    public bool IsHeld(string id)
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

    /// <summary>Tidies up after a deleted run.</summary>
    public void Remove(string id)
    {
        try
        {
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
