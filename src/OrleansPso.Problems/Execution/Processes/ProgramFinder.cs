using System.Collections.Concurrent;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>Finds a program as a shell would, and says why when it can't be run.</summary>
internal static class ProgramFinder
{
    private const UnixFileMode AnyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
    private const int MillisecondsRemembered = 1000;

    // The others in PATHEXT, such as .py, are documents that only a shell knows how to open.
    private static readonly string[] WindowsPrograms = [".exe", ".com", ".bat", ".cmd"];

    // A long PATH takes longer to search than a program to start.
    private static readonly ConcurrentDictionary<string, (string? SearchPath, string Path, long Until)> LastFound = new();

    /// <summary>The full path of the launch's program: in its directory, or for a bare name on PATH.</summary>
    public static string Find(Launch launch)
    {
        var (name, searchPath) = (launch.Arguments[0], ChildEnvironment.ValueOf("PATH", launch));
        var local = Path.GetFullPath(name, launch.Directory);
        var isBare = Path.GetFileName(name) == name;
        if ((Runnable(local) ?? (isBare ? Search(name, searchPath) : null)) is { } found)
        {
            return found;
        }

        var document = !OperatingSystem.IsWindows() ? null : (isBare ? Places(name, searchPath) : []).Prepend(local)
            .SelectMany(path => $";{ChildEnvironment.ValueOf("PATHEXT", launch)}".Split(';').Select(extension => path + extension)).FirstOrDefault(File.Exists);
        var cause = document is not null ? $"'{Path.GetFileName(document)}' is not a program or a batch file: name its interpreter first"
            : File.Exists(local) ? $"'{name}' is not executable: run chmod +x on it, or name its interpreter first"
            : !isBare ? $"there is no file '{name}'"
            : name.Contains(' ', StringComparison.Ordinal) ? $"'{name}' was not found on PATH. There is no shell: give each argument as a string of its own"
            : $"'{name}' was not found on PATH{(OperatingSystem.IsWindows() ? ". If it is a file beside the problem, name it with its extension" : "")}";
        throw ObjectiveUnavailableException.CannotStart(launch, cause);
    }

    public static string? Search(string name, string? searchPath)
    {
        if (LastFound.TryGetValue(name, out var last) && last.SearchPath == searchPath && Environment.TickCount64 < last.Until && Runnable(last.Path) is not null)
        {
            return last.Path;
        }

        var found = Places(name, searchPath).Select(Runnable).FirstOrDefault(path => path is not null);
        return found is null ? null : (LastFound[name] = (searchPath, found, Environment.TickCount64 + MillisecondsRemembered)).Path;
    }

    private static IEnumerable<string> Places(string name, string? searchPath) =>
        (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.GetFullPath(Path.Combine(folder.Trim('"'), name)));

    private static string? Runnable(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return WindowsPrograms.Select(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? path : path + extension).FirstOrDefault(File.Exists);
        }

        var file = new FileInfo(path);
        return file.Exists && (file.UnixFileMode & AnyExecute) != 0 ? path : null;
    }
}
