using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>What a coordinator knows of one silo: the requests it holds, and whether its failures can be believed.</summary>
internal sealed class SiloHealth(SiloAddress address)
{
    public SiloAddress Address => address;

    public long LastReport { get; set; }

    /// <summary>When the last result that it has sent ended.</summary>
    public long LastResult { get; set; }

    public int Slots { get; set; }

    /// <inheritdoc cref="SlotReport.Share"/>
    public int Share { get; set; }

    /// <summary>Whether it has fewer slots than one evaluation asks for.</summary>
    public bool IsShortOfCores { get; set; }

    /// <summary>What holds its evaluations up, in its own words.</summary>
    public string[] Delays { get; set; } = [];

    /// <summary>Whether it was told that there is no work, and so must be woken.</summary>
    public bool IsAsleep { get; set; } = true;

    public HashSet<OpenRequest> Leases { get; } = [];

    /// <summary>Its failures since which it has begun nothing that succeeded.</summary>
    public List<Doubt> Doubts { get; } = [];

    public int FailuresInARow { get; set; }

    public bool HasSucceeded { get; set; }

    public bool IsProbing { get; set; }

    public Quarantine? Quarantine { get; set; }

    public bool HasReturned { get; set; }

    /// <summary>A failure that began before this may be of an outage or a quarantine that is over, and is not believed.</summary>
    public long TrustedSince { get; set; }

    public bool IsUsable => Slots > 0 && Quarantine is null;
}

/// <summary>A failure that may be its silo's fault and not its point's.</summary>
/// <param name="Request">What failed.</param>
/// <param name="Ended">When, by that silo's count.</param>
/// <param name="Withheld">The result, unless it has been counted for now.</param>
internal sealed record Doubt(EvaluationRequest Request, long Ended, SlotResult? Withheld = null);

/// <summary>A silo gets no work but probes.</summary>
/// <param name="Cause">The error that led to it.</param>
/// <param name="CouldNotStart">Whether the objective did not even start.</param>
/// <param name="LastProbe">When the last probe failed.</param>
/// <param name="Wait">How long after that the next is due.</param>
internal sealed record Quarantine(string Cause, bool CouldNotStart, long LastProbe, TimeSpan Wait);
