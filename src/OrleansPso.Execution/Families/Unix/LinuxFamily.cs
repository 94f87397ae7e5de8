using System.Collections.Concurrent;
using OrleansPso.Execution.Output;

namespace OrleansPso.Execution.Families.Unix;

/// <summary>A child's session, and whoever left it but carries its mark.</summary>
internal sealed class LinuxFamily : UnixFamily
{
    /// <summary>Up to here, asking about each id is quicker than listing /proc.</summary>
    private const int MaxIdsToProbe = 4096;

    /// <summary>Bounds the chase after a family that keeps forking.</summary>
    private const int MaxRounds = 100;

    private static readonly int OwnSession = Libc.SessionOf(Environment.ProcessId);

    /// <summary>The sessions of the other slots, which need no look at /proc.</summary>
    private static readonly ConcurrentDictionary<int, bool> SessionsInUse = new();

    private readonly string? _mark;
    private readonly long _started = Environment.TickCount64;

    /// <summary>Those that have outlived the request to end. Their parents, through which some were known, may not have.</summary>
    private List<int> _asked = [];

    static LinuxFamily() => Watchdog.Start();

    public LinuxFamily(ProgramStart start, StreamDecoder stdout, StreamDecoder stderr)
        : base(start, stdout, stderr) => (_mark, SessionsInUse[Id]) = (FamilyMarks.In(start.Environment), true);

    /// <summary>Each member is asked, since a shell dies without passing the signal on.</summary>
    public override void AskToEnd(TimeSpan patience)
    {
        _asked = [.. Members().Union([Id])];
        _asked.ForEach(Libc.Terminate);
        AwaitWhile(
            () =>
            {
                _asked.RemoveAll(process => !ProcFiles.IsAlive(process));
                return _asked.Count > 0 || Members().Any(ProcFiles.IsAlive);
            },
            patience);
    }

    public override void Kill()
    {
        HashSet<int> ended = [];
        for (var round = 0; round < MaxRounds; round++)
        {
            // All are found before any is ended, since some are known only through their parents.
            var members = Members().Concat(_asked).Concat(ExitCode is null ? [Id] : []).Where(ended.Add).ToList();
            if (members.Count == 0)
            {
                break;
            }

            members.ForEach(Libc.Kill);
        }

        SessionsInUse.TryRemove(Id, out _);
    }

    private IEnumerable<int> Members()
    {
        int? session = IsIdReused ? null : Id;
        return StartedSinceRoot().Where(process => IsMember(process, session));
    }

    private bool IsMember(int process, int? session) => Libc.SessionOf(process) switch
    {
        <= 0 => false,
        var its when its == session => true,

        // Where all children share this process's session, each must be asked.
        var its when its == OwnSession => !UnixChild.GetsOwnSession && FamilyMarks.Of(process, session: process) == _mark,
        var its => !SessionsInUse.ContainsKey(its) && FamilyMarks.Of(process, its) == _mark,
    };

    /// <summary>Ids are handed out in order, so the descendants of a short evaluation lie just above its root.</summary>
    private IEnumerable<int> StartedSinceRoot() =>
        Environment.TickCount64 - _started < FamilyMarks.IdLifetimeMilliseconds && ProcFiles.NewestProcess() - Id is >= 0 and <= MaxIdsToProbe and var count
            ? Enumerable.Range(Id + 1, count)
            : ProcFiles.AllProcesses();
}
