using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>What a coordinator knows of one silo: the requests it holds, and whether it is healthy, suspect or quarantined.</summary>
internal sealed class SiloHealth(SiloAddress address)
{
    private const int FailuresToSuspect = 5;
    private const int StrikesToQuarantine = 3;

    private int _failuresInARow = FailuresToSuspect;
    private int _strikes;
    private string? _failsEverything;

    public SiloAddress Address => address;

    public long LastReport { get; set; }

    public int Slots { get; set; }

    /// <inheritdoc cref="SlotReport.Share"/>
    public int Share { get; set; }

    /// <summary>Whether it was told that there is no work, and so must be woken.</summary>
    public bool IsAsleep { get; set; } = true;

    public HashSet<OpenRequest> Leases { get; } = [];

    /// <summary>Its failures that are withheld until it succeeds once, or another silo has tried the same points.</summary>
    public List<OpenRequest> SuspectFailures { get; } = [];

    /// <summary>Why it can't start the objective.</summary>
    public string? Unavailable { get; set; }

    public string? QuarantineCause => Unavailable ?? _failsEverything;

    public bool IsUsable => Slots > 0 && QuarantineCause is null;

    /// <summary>A silo is suspect until its first success, and again after several failures in a row.</summary>
    public bool IsHealthy => _failuresInARow < FailuresToSuspect;

    /// <summary>Failures come back sooner than successes, so a healthy silo gets a try for each slot before it is paused.</summary>
    public bool IsPaused => SuspectFailures.Count >= Math.Max(StrikesToQuarantine, Slots);

    public void NoteSuccess() => (_failuresInARow, _strikes, _failsEverything) = (0, 0, null);

    public void NoteFailure() => _failuresInARow = Math.Min(FailuresToSuspect, _failuresInARow + 1);

    /// <summary>A point that failed here has succeeded elsewhere.</summary>
    public void NoteStrike(string? error)
    {
        if (++_strikes >= StrikesToQuarantine)
        {
            _failsEverything ??= $"it fails on points that succeed elsewhere: {error}";
        }
    }
}

/// <summary>A request without a result that counts.</summary>
internal sealed class OpenRequest(EvaluationRequest request)
{
    public EvaluationRequest Request => request;

    public SiloHealth? Holder { get; set; }

    /// <summary>Its place in a queue while it waits for a slot.</summary>
    public LinkedListNode<OpenRequest>? Place { get; set; }

    /// <summary>A failure that may be the silo's fault and not the point's.</summary>
    public (SiloHealth Silo, SlotResult Result)? Suspicion { get; set; }
}
