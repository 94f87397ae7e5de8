using System.Collections.Concurrent;

namespace OrleansPso.Execution.Families;

/// <summary>Looks for a program in the folders of a PATH.</summary>
internal static class SearchPath
{
    private const UnixFileMode AnyExecute = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
    private const int MillisecondsRemembered = 1000;

    // The others in PATHEXT, such as .py, are documents that only a shell knows how to open.
    private static readonly string[] WindowsPrograms = [".exe", ".com", ".bat", ".cmd"];

    // A long PATH takes longer to search than a program to start.
    private static readonly ConcurrentDictionary<string, (string? Folders, string Path, long Until)> LastFound = new();

    public static string? Find(string name, string? searchPath)
    {
        if (LastFound.TryGetValue(name, out var last) && last.Folders == searchPath && Environment.TickCount64 < last.Until && Runnable(last.Path) is not null)
        {
            return last.Path;
        }

        var found = Places(name, searchPath).Select(Runnable).FirstOrDefault(path => path is not null);
        return found is null ? null : (LastFound[name] = (searchPath, found, Environment.TickCount64 + MillisecondsRemembered)).Path;
    }

    public static IEnumerable<string> Places(string name, string? searchPath) =>
        (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(folder => Path.GetFullPath(Path.Combine(folder.Trim('"'), name)));

    public static string? Runnable(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return WindowsPrograms.Select(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? path : path + extension).FirstOrDefault(File.Exists);
        }

        var file = new FileInfo(path);
        return file.Exists && (file.UnixFileMode & AnyExecute) != 0 ? path : null;
    }
}
