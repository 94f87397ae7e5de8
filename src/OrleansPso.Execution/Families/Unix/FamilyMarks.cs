using System.Collections.Concurrent;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>Tells which launch a Linux process stems from, by a variable that every descendant inherits.</summary>
internal static class FamilyMarks
{
    public const string Variable = "PSO_FAMILY";

    /// <summary>Too short for process ids to come round again.</summary>
    public const int IdLifetimeMilliseconds = 5000;

    private const string None = "";

    /// <summary>A session has one origin, so one look at /proc serves all of its processes and every slot that asks.</summary>
    private static readonly ConcurrentDictionary<int, string> MarksOfSessions = new();

    private static long _cleared;
    private static long _launches;

    /// <summary>How all marks of this process begin.</summary>
    public static string Prefix { get; } = $"{Guid.NewGuid():N}-";

    public static string Next() => $"{Prefix}{Interlocked.Increment(ref _launches)}";

    /// <summary>The mark among an environment's entries.</summary>
    public static string? In(IEnumerable<string> entries) => entries.LastOrDefault(entry => entry.StartsWith(Variable + "=", StringComparison.Ordinal))?[(Variable.Length + 1)..];

    public static string Of(int process, int session)
    {
        if (Environment.TickCount64 - Volatile.Read(ref _cleared) > IdLifetimeMilliseconds)
        {
            MarksOfSessions.Clear();
            Volatile.Write(ref _cleared, Environment.TickCount64);
        }

        if (MarksOfSessions.TryGetValue(session, out var mark) || MarksOfSessions.TryGetValue(-process, out mark))
        {
            return mark;
        }

        mark = Read(process);

        // One that has exited tells nothing of its session, and is noted by itself.
        return MarksOfSessions[mark != None || ProcFiles.IsAlive(process) ? session : -process] = mark;
    }

    /// <summary>Its own mark or, if it has cleared its environment, that of its nearest marked ancestor.</summary>
    private static string Read(int process)
    {
        for (int? id = process; id > 1 && id != Environment.ProcessId; id = ProcFiles.ParentOf(id.Value))
        {
            if (In(EnvironmentOf(id.Value)?.Split('\0') ?? []) is { } found)
            {
                return found;
            }
        }

        return None;
    }

    private static string? EnvironmentOf(int process)
    {
        // It reads as empty in the middle of an exec, just where a newly detached process tends to be.
        var environment = ProcFiles.EnvironmentOf(process);
        for (var wait = 1; environment == "" && wait <= 32 && ProcFiles.IsAlive(process); wait *= 2)
        {
            Thread.Sleep(wait);
            environment = ProcFiles.EnvironmentOf(process);
        }

        return environment;
    }
}
