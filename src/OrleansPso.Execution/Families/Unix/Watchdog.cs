using System.ComponentModel;
using System.Runtime.InteropServices;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>A small shell that outlives this process by a moment, to end its objectives even after SIGKILL.</summary>
internal static class Watchdog
{
    // Nothing is ever written to its stdin, so `read` returns when this process is gone. Each marked process is
    // ended with the group it leads; the later rounds catch what was forked meanwhile.
    private const string Script = """
        trap '' HUP INT TERM
        read -r _
        for round in 1 2 3; do
          marked=$(grep -lsF "$1" /proc/[0-9]*/environ)
          for file in $marked; do
            id=${file#/proc/}
            kill -s KILL -- "-${id%/*}" "${id%/*}"
          done 2>/dev/null
          [ -n "$marked" ] || [ "$round" = 1 ] || break
        done
        """;

    public static void Start()
    {
        // It must hold neither this process's output nor its directory, nor know its secrets.
        var start = new ProgramStart(
            "/bin/sh", ["-c", Script, "pso-watchdog", $"{FamilyMarks.Variable}={FamilyMarks.Prefix}"], "/", [$"PATH=/usr/bin:/bin:{Environment.GetEnvironmentVariable("PATH")}"]);
        try
        {
            // Rooted for good: a finalizer would close the pipe.
            GCHandle.Alloc(UnixChild.Start(start));
        }
        catch (Win32Exception)
        {
            // Objectives can run without it, as they must in an image that has no shell.
        }
    }
}
