namespace OrleansPso.Cli.Terminal;

/// <summary>The file of <c>--out</c>. It is replaced only by a complete one.</summary>
internal static class OutputFile
{
    public const string StandardOutput = "-";

    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        if (path == StandardOutput)
        {
            await using var stdout = Console.OpenStandardOutput();
            await write(stdout);
            return;
        }

        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new UsageException($"Can't write {path}: {(Directory.Exists(path) ? "it is a folder" : "its folder does not exist")}.");
        }

        try
        {
            if (!await TryWriteInPlaceAsync(path, write))
            {
                var file = new FileInfo(path);
                await ReplaceAsync((file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName, write);
            }

            Output.Tell($"Wrote {path}.");
        }
        catch (UnauthorizedAccessException error)
        {
            throw new UsageException($"Can't write {path}: permission denied.", error);
        }
        catch (IOException error)
        {
            throw new IOException($"Can't write {path}: {error.Message.Split(" : ")[0]}", error);
        }
    }

    /// <summary>A pipe or a device must not be replaced, and an empty file has nothing to lose.</summary>
    private static async Task<bool> TryWriteInPlaceAsync(string path, Func<Stream, Task> write)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        await using var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (existing.CanSeek && existing.Length > 0)
        {
            return false;
        }

        await write(existing);
        return true;
    }

    private static async Task ReplaceAsync(string path, Func<Stream, Task> write)
    {
        var draft = Path.Combine(Path.GetDirectoryName(path) ?? "", $".pso-{Path.GetRandomFileName()}");
        var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        try
        {
            await using (file)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }

                await write(file);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // How .NET reports EFBIG.
            throw new IOException("the file would pass the size limit.", error);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
