using System.Collections.Concurrent;
using System.Diagnostics;

namespace OrleansPso.Problems.Execution.Processes;

/// <summary>
/// The child leads a session of its own, out of reach of the terminal's Ctrl+C. Its family is that session
/// and whoever left it but carries its mark.
/// </summary>
internal sealed class LinuxFamily : ProcessFamily
{
    /// <summary>Up to here, asking about each id is quicker than listing /proc.</summary>
    private const int MaxIdsToProbe = 4096;

    /// <summary>Bounds the chase after a family that keeps forking.</summary>
    private const int MaxRounds = 100;

    /// <summary>.NET can't start a session. This tool of util-linux and BusyBox does, and then becomes the program, under the same id.</summary>
    private static readonly string? Setsid = ProgramFinder.Search("setsid", $"/usr/bin:/bin:{Environment.GetEnvironmentVariable("PATH")}");

    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(20);

    private static readonly int OwnSession = Libc.SessionOf(Environment.ProcessId);

    /// <summary>The sessions of the other slots, which need no look at /proc.</summary>
    private static readonly ConcurrentDictionary<int, bool> SessionsInUse = new();

    private readonly string _mark = FamilyMarks.Next();
    private readonly long _started = Environment.TickCount64;

    /// <summary>Those that have outlived the request to end. Their parents, through which some were known, may not have.</summary>
    private List<int> _asked = [];

    static LinuxFamily()
    {
        Libc.GiveChildrenDefaultSigPipe();
        Watchdog.Start(InOwnSession);
    }

    public override Process Start(ProcessStartInfo start)
    {
        start.Environment[FamilyMarks.Variable] = _mark;
        var root = base.Start(InOwnSession(start));
        SessionsInUse[root.Id] = true;
        return root;
    }

    public override bool FailedToStart(int exitCode, string stderr) =>
        exitCode is 126 or 127 && stderr.StartsWith("setsid: ", StringComparison.Ordinal);

    /// <summary>Each member is asked, since a shell dies without passing the signal on.</summary>
    public override void AskToEnd(Process root, TimeSpan patience)
    {
        var asked = Stopwatch.GetTimestamp();
        _asked = [.. MembersOf(root).Union([root.Id])];
        _asked.ForEach(Libc.Terminate);
        do
        {
            Thread.Sleep(LookInterval);
            _asked.RemoveAll(process => !ProcFiles.IsAlive(process));
        }
        while ((_asked.Count > 0 || MembersOf(root).Any(ProcFiles.IsAlive)) && Stopwatch.GetElapsedTime(asked) < patience);
    }

    public override void End(Process root)
    {
        HashSet<int> ended = [];
        for (var round = 0; round < MaxRounds; round++)
        {
            // All are found before any is ended, since some are known only through their parents.
            var members = MembersOf(root).Union(_asked).Where(process => !ended.Contains(process)).ToList();
            if (!root.HasExited && ended.Add(root.Id))
            {
                members.Add(root.Id);
            }

            if (members.Count == 0)
            {
                break;
            }

            members.ForEach(Libc.Kill);
            ended.UnionWith(members);
        }

        SessionsInUse.TryRemove(root.Id, out _);
    }

    private static ProcessStartInfo InOwnSession(ProcessStartInfo start)
    {
        if (Setsid is not null)
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.FileName = Setsid;
        }

        return start;
    }

    private IEnumerable<int> MembersOf(Process root)
    {
        // Once the root has gone, a process with its id is a stranger, and so is the session of that id.
        int? session = root.HasExited && Libc.SessionOf(root.Id) >= 0 ? null : root.Id;
        return StartedSince(root.Id).Where(process => IsMember(process, session));
    }

    private bool IsMember(int process, int? session) => Libc.SessionOf(process) switch
    {
        <= 0 => false,
        var its when its == session => true,

        // Without setsid all children share this process's session, so each must be asked.
        var its when its == OwnSession => Setsid is null && FamilyMarks.Of(process, session: process) == _mark,
        var its => !SessionsInUse.ContainsKey(its) && FamilyMarks.Of(process, its) == _mark,
    };

    /// <summary>Ids are handed out in order, so the descendants of a short evaluation lie just above its root.</summary>
    private IEnumerable<int> StartedSince(int root) =>
        Environment.TickCount64 - _started < FamilyMarks.IdLifetimeMilliseconds && ProcFiles.NewestProcess() - root is >= 0 and <= MaxIdsToProbe and var count
            ? Enumerable.Range(root + 1, count)
            : ProcFiles.AllProcesses();
}
