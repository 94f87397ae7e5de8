using System.Diagnostics;
using System.IO.Pipes;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>A process that leads a session of its own, out of reach of the terminal's Ctrl+C.</summary>
/// <param name="Id">Also that of its session and its group.</param>
/// <param name="Pipes">Our ends of its stdin, stdout and stderr.</param>
/// <param name="Reap">Gives its exit code once, or null while it runs.</param>
internal sealed record UnixChild(int Id, PipeStream[] Pipes, Func<int?> Reap)
{
    /// <summary>This tool of util-linux and BusyBox starts a session, and then becomes the program, under the same id.</summary>
    private static readonly string? Setsid = SearchPath.Find("setsid", $"/usr/bin:/bin:{Environment.GetEnvironmentVariable("PATH")}");

    // As the first process of a container, .NET collects all exit codes, and keeps only those of the children that it has started itself.
    private static readonly bool Spawns = PosixSpawn.IsAvailable && Environment.ProcessId != 1;

    static UnixChild() => Libc.StopIgnoringSigChld();

    public static bool GetsOwnSession => Spawns || Setsid is not null;

    public static UnixChild Start(ProgramStart start) => Spawns ? Spawn(start) : StartThroughSetsid(start);

    /// <summary>Whether a child that exited like this never got as far as its program.</summary>
    public static bool FailedToStart(int exitCode, string stderr) => exitCode is 126 or 127 && stderr.StartsWith("setsid: ", StringComparison.Ordinal);

    private static UnixChild Spawn(ProgramStart start)
    {
        var (id, pipes) = StandardPipes.Connect(HandleInheritability.None, ends => PosixSpawn.Start(start, Array.ConvertAll(ends, end => (int)end)));
        return new(id, pipes, () => Libc.Reap(id));
    }

    private static UnixChild StartThroughSetsid(ProgramStart start)
    {
        Libc.GiveChildrenDefaultSigPipe();
        var managed = new ProcessStartInfo(Setsid ?? start.File, Setsid is null ? start.Arguments : start.Arguments.Prepend(start.File))
        {
            WorkingDirectory = start.Directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        managed.Environment.Clear();
        start.Environment.ConvertAll(entry => entry.Split('=', 2)).ForEach(parts => managed.Environment[parts[0]] = parts[1]);
        var process = Process.Start(managed)!;
        return new(process.Id, [(PipeStream)process.StandardInput.BaseStream, (PipeStream)process.StandardOutput.BaseStream, (PipeStream)process.StandardError.BaseStream], Reap);

        int? Reap()
        {
            using var exited = process.HasExited ? process : null;
            return exited?.ExitCode;
        }
    }
}
