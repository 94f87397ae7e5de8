namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Finds a program as a shell would, and says why when it can't be run.</summary>
internal static class ProgramFinder
{
    private const UnixFileMode AnyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>The full path of the launch's program: in its directory, or for a bare name on PATH.</summary>
    public static string Find(Launch launch, string? searchPath)
    {
        var name = launch.Arguments[0];
        var local = Path.GetFullPath(name, launch.Directory);
        var isBare = Path.GetFileName(name) == name;
        if ((Runnable(local) ?? (isBare ? Search(name, searchPath) : null)) is { } found)
        {
            return found;
        }

        var cause = File.Exists(local) ? $"'{name}' is not executable: run chmod +x on it, or name its interpreter first"
            : !isBare ? $"there is no file '{name}'"
            : name.Contains(' ', StringComparison.Ordinal) ? $"'{name}' was not found on PATH. There is no shell: give each argument as a string of its own"
            : $"'{name}' was not found on PATH";
        throw ObjectiveUnavailableException.CannotStart(launch, cause);
    }

    public static string? Search(string name, string? searchPath) =>
        (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Runnable(Path.GetFullPath(Path.Combine(folder, name))))
            .FirstOrDefault(path => path is not null);

    private static string? Runnable(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            // A batch file would bring a shell with it, so it has to be named in full.
            return new[] { path + ".exe", path }.FirstOrDefault(File.Exists);
        }

        var file = new FileInfo(path);
        return file.Exists && (file.UnixFileMode & AnyExecute) != 0 ? path : null;
    }
}
