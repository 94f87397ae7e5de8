namespace OrleansPso.Server;

/// <summary>What a coordinator knows of one silo: the tickets it holds, and whether its failures can be believed.</summary>
internal sealed class SiloStanding(SiloAddress address)
{
    private const int FailuresToDoubt = 5;
    private const int StrikesToSetAside = 3;

    private int _failuresInARow = FailuresToDoubt;
    private int _strikes;
    private string? _failsEverything;

    public SiloAddress Address => address;

    public long LastReport { get; set; }

    public int Slots { get; set; }

    /// <summary>Whether it was told that there is no work, and so must be woken.</summary>
    public bool IsAsleep { get; set; } = true;

    public HashSet<OpenTicket> Leases { get; } = [];

    /// <summary>Its failures that are kept back until it succeeds once, or another silo has tried the same points.</summary>
    public List<OpenTicket> Doubted { get; } = [];

    /// <summary>Why it can't start the objective.</summary>
    public string? Unavailable { get; set; }

    public string? WhySetAside => Unavailable ?? _failsEverything;

    public bool IsUsable => Slots > 0 && WhySetAside is null;

    /// <summary>False until its first success, and again after several failures in a row.</summary>
    public bool IsBelieved => _failuresInARow < FailuresToDoubt;

    /// <summary>Failures come back sooner than successes, so a healthy silo gets a try for each slot before it is paused.</summary>
    public bool IsPaused => Doubted.Count >= Math.Max(StrikesToSetAside, Slots);

    public void NoteSuccess() => (_failuresInARow, _strikes, _failsEverything) = (0, 0, null);

    public void NoteFailure() => _failuresInARow = Math.Min(FailuresToDoubt, _failuresInARow + 1);

    /// <summary>A point that failed here has succeeded elsewhere.</summary>
    public void NoteStrike(string? error)
    {
        if (++_strikes >= StrikesToSetAside)
        {
            _failsEverything ??= $"it fails on points that succeed elsewhere: {error}";
        }
    }
}

/// <summary>A ticket without a result that counts.</summary>
internal sealed class OpenTicket(Ticket ticket)
{
    public Ticket Ticket => ticket;

    public SiloStanding? Holder { get; set; }

    /// <summary>Its place in a queue while it waits for a slot.</summary>
    public LinkedListNode<OpenTicket>? Place { get; set; }

    /// <summary>A failure that may be the silo's fault and not the point's.</summary>
    public (SiloStanding Silo, SlotResult Result)? Doubt { get; set; }
}
