namespace OrleansPso.Execution.Directories;

/// <summary>Creates and removes the directories in which objectives run.</summary>
internal static class Folders
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    public static string CreatePrivate(string path) =>
        (OperatingSystem.IsWindows() ? Directory.CreateDirectory(path) : Directory.CreateDirectory(path, OwnerOnly)).FullName;

    /// <summary>Into a fresh directory. A file that is opened to be overwritten is sent to the disk at once by ext4, though it may live for a millisecond.</summary>
    public static void WriteFile(string path, byte[] content, bool mayExist = false)
    {
        using var file = File.OpenHandle(path, mayExist ? FileMode.Create : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, content, 0);
    }

    /// <summary>A reader finds the old content or the new, whenever this process dies.</summary>
    public static void ReplaceFile(string path, byte[] content)
    {
        File.WriteAllBytes(path + ".new", content);
        File.Move(path + ".new", path, overwrite: true);
    }

    /// <summary>Does its best and never throws: what stays is tried again when the run's leftovers are removed.</summary>
    public static void Remove(string? path)
    {
        if (Directory.Exists(path) && !Try(() => Directory.Delete(path, recursive: true)))
        {
            Try(() =>
            {
                MakeWritable(new DirectoryInfo(path));
                Directory.Delete(path, recursive: true);
            });
        }
    }

    /// <summary>False if the file system refused.</summary>
    public static bool Try(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void MakeWritable(FileSystemInfo entry)
    {
        if (entry.LinkTarget is not null)
        {
            return;
        }

        if (OperatingSystem.IsWindows())
        {
            entry.Attributes &= ~FileAttributes.ReadOnly;
        }
        else if (entry is DirectoryInfo)
        {
            entry.UnixFileMode = OwnerOnly;
        }

        foreach (var child in (entry as DirectoryInfo)?.GetFileSystemInfos() ?? [])
        {
            MakeWritable(child);
        }
    }
}
