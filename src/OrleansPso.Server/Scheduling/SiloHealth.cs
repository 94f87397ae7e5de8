using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>How far a silo's results can be believed.</summary>
internal enum SiloState
{
    /// <summary>Nothing has succeeded on it yet.</summary>
    Untried,

    /// <summary>Something has.</summary>
    Working,

    /// <summary>A probe has failed on it, so it gets no work but further probes.</summary>
    Quarantined,

    /// <summary>It works again after a quarantine.</summary>
    Returned,
}

/// <summary>Whether a silo's failures are its points' or its own. <see cref="FailureTriage"/> decides when each transition is due.</summary>
/// <param name="trustedSince">A failure that began before this may be of an outage that is over. It is on the count that numbers the silo's reports.</param>
/// <param name="time">For the waits between probes.</param>
internal sealed class SiloHealth(long trustedSince, TimeProvider time)
{
    private const double WaitGrowth = 1.5;
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    private long _trustedSince = trustedSince;
    private long _lastProbe;
    private TimeSpan _waitForProbe;

    public SiloState State { get; private set; }

    /// <summary>Null unless it is quarantined.</summary>
    public QuarantineCause? Cause { get; private set; }

    public int FailuresInARow { get; private set; }

    /// <summary>Its failures since which it has begun nothing that succeeded.</summary>
    public List<Doubt> Doubts { get; } = [];

    /// <summary>In quarantine: whether the wait since the last probe is over.</summary>
    public bool IsProbeDue => time.GetElapsedTime(_lastProbe) >= _waitForProbe;

    /// <summary>Whether a failure may be its point's at all.</summary>
    public bool MayBelieve(SlotResult failure) => State != SiloState.Quarantined && failure.Began > _trustedSince;

    public void OnFailure() => FailuresInARow++;

    public void OnSuccess()
    {
        FailuresInARow = 0;
        if (State == SiloState.Untried)
        {
            State = SiloState.Working;
        }
    }

    /// <summary>It has joined during an outage, and gets a probe at once.</summary>
    public void OnOutage(string cause) => EnterQuarantine(new(cause, CouldNotStart: false), TimeSpan.Zero);

    /// <summary>A probe has failed, or the objective did not even start.</summary>
    public void OnOwnFault(SlotResult failure)
    {
        var wait = _waitForProbe * (failure.Request.IsProbe ? WaitGrowth : 1);
        var cause = Cause ?? new(failure.Evaluation.Error ?? "", failure.CouldNotStart);
        EnterQuarantine(cause, TimeSpan.FromTicks(Math.Clamp(wait.Ticks, FirstWait.Ticks, LongestWait.Ticks)));
    }

    /// <summary>A probe has worked in quarantine.</summary>
    public void OnRecovery(SlotResult probe)
    {
        State = SiloState.Returned;
        Cause = null;
        _waitForProbe = TimeSpan.Zero;
        _trustedSince = probe.Began;
    }

    private void EnterQuarantine(QuarantineCause cause, TimeSpan waitForProbe)
    {
        State = SiloState.Quarantined;
        Cause = cause;
        FailuresInARow = 0;
        _lastProbe = time.GetTimestamp();
        _waitForProbe = waitForProbe;
    }
}

/// <summary>A failure that may be its silo's fault and not its point's.</summary>
/// <param name="Trial">The number of the one that failed.</param>
/// <param name="Ended">When, by that silo's count.</param>
/// <param name="Withheld">Null if the failure has been counted for now.</param>
internal sealed record Doubt(long Trial, long Ended, WithheldFailure? Withheld = null);

/// <summary>A failure that does not count yet, so that its trial is still open.</summary>
internal sealed record WithheldFailure(Launch Launch, SlotResult Result);

/// <param name="Error">What led to the quarantine.</param>
/// <param name="CouldNotStart">Whether the objective did not even start.</param>
internal sealed record QuarantineCause(string Error, bool CouldNotStart);
