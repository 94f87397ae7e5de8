using OrleansPso.Execution.Families;

namespace OrleansPso.Execution.Processes;

/// <summary>Finds a program as a shell would, and says why when it can't be run.</summary>
internal static class ProgramFinder
{
    /// <summary>The full path of the launch's program: in its directory, or for a bare name on PATH.</summary>
    public static string Find(Invocation invocation)
    {
        var (name, searchPath) = (invocation.Arguments[0], ChildEnvironment.ValueOf("PATH", invocation));
        var local = Path.GetFullPath(name, invocation.Directory);
        var isBare = Path.GetFileName(name) == name;
        if ((SearchPath.Runnable(local) ?? (isBare ? SearchPath.Find(name, searchPath) : null)) is { } found)
        {
            return found;
        }

        var document = !OperatingSystem.IsWindows() ? null : (isBare ? SearchPath.Places(name, searchPath) : []).Prepend(local)
            .SelectMany(path => $";{ChildEnvironment.ValueOf("PATHEXT", invocation)}".Split(';').Select(extension => path + extension)).FirstOrDefault(File.Exists);
        var cause = document is not null ? $"'{Path.GetFileName(document)}' is not a program or a batch file: name its interpreter first"
            : File.Exists(local) ? $"'{name}' is not executable: run chmod +x on it, or name its interpreter first"
            : !isBare ? $"there is no file '{name}'"
            : name.Contains(' ', StringComparison.Ordinal) ? $"'{name}' was not found on PATH. There is no shell: give each argument as a string of its own"
            : $"'{name}' was not found on PATH{(OperatingSystem.IsWindows() ? ". If it is a file beside the problem, name it with its extension" : "")}";
        throw ObjectiveUnavailableException.CannotStart(invocation, cause);
    }
}
