using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>
/// Tells a point that fails from a silo that does. A failure is in doubt until its silo succeeds with a point that it began afterwards.
/// A silo whose failures go on for too long gets a probe: a point that is known to work. If that fails too, the failures were false,
/// and the silo is in quarantine until a later probe works. With every silo in quarantine, that is an outage.
/// </summary>
/// <param name="launches">The run's.</param>
/// <param name="silos">All that are known.</param>
/// <param name="finished">Takes the results that count.</param>
/// <param name="time">For the waits between probes.</param>
internal sealed class FailureTriage(LaunchQueue launches, IReadOnlyCollection<KnownSilo> silos, List<SlotResult> finished, TimeProvider time)
{
    // A streak calls for a probe at this length, or at twice the usual one. At the end of a run, no later result can clear it.
    private const int FailuresToProbe = 6;
    private const int FailuresToProbeAtEnd = 3;
    private const int LongestUsualStreak = 50;

    // The trials of counted failures whose silo is gone. The next one to report answers for them.
    private readonly List<long> _orphans = [];

    // The quickest success so far.
    private LaunchRequest? _probe;
    private double _probeSeconds = double.PositiveInfinity;

    // The longest streak that has ended in a success.
    private int _usualStreak;
    private bool _hasHadOutage;

    /// <summary>The trials whose failures were counted and are still in doubt.</summary>
    public IEnumerable<long> Doubted => _orphans.Concat(silos.SelectMany(CountedDoubts));

    /// <summary>The trials whose failures were counted and have turned out false. Whoever takes them back empties this.</summary>
    public List<long> FalseFailures { get; } = [];

    /// <summary>The error with which the objective fails everywhere. It lasts until a probe works, whatever silos come and go.</summary>
    public string? Outage { get; private set; }

    /// <summary>When this coordinator last saw for itself that the objective does not work.</summary>
    public long? LastFailedProbe { get; private set; }

    /// <summary>Whether the run would end but for its doubts.</summary>
    public bool IsEnding { get; set; }

    /// <summary>Whether a verdict is still to come, or to be acted on.</summary>
    public bool IsPending => FalseFailures.Count > 0 || (_probe is not null && silos.Any(silo => silo.IsUsable && HasLongStreak(silo)));

    /// <summary>Takes up what an earlier coordinator knew.</summary>
    public void Inherit(LaunchRequest? working, IEnumerable<long> doubted, string? outage, bool hasHadOutage)
    {
        _probe = working is null ? null : working with { IsProbe = true };
        _orphans.AddRange(doubted);
        Outage = working is null ? null : outage;
        _hasHadOutage = hasHadOutage;
    }

    /// <summary>The health of a silo that is heard of for the first time. It may bring failures from an outage that it has slept through.</summary>
    public SiloHealth Welcome(SlotReport first)
    {
        var health = new SiloHealth(trustedSince: _hasHadOutage ? first.Number : 0, time);
        if (Outage is not null)
        {
            health.OnOutage(Outage);
        }

        return health;
    }

    /// <summary>A failure that it does not believe leaves its launch as it is, to be handed out again.</summary>
    /// <param name="silo">Where the result is from.</param>
    /// <param name="result">It is new.</param>
    /// <param name="launch">The current launch of its trial, if that is open.</param>
    /// <param name="isBeyondDoubt">Whether the objective can't go wrong on one machine alone.</param>
    public void Judge(KnownSilo silo, SlotResult result, Launch? launch, bool isBeyondDoubt)
    {
        var hasWorked = result.Evaluation.Status == TrialState.Ok;
        if (result.CouldNotStart || (result.Request.IsProbe && !hasWorked))
        {
            PutInQuarantine(silo, result);
        }
        else if (result.Request.IsProbe)
        {
            NoteWorkingProbe(silo, result);
        }
        else if (launch is null)
        {
            // Its trial has a result already, or was abandoned.
        }
        else if (hasWorked)
        {
            Finish(launch, result);
            NoteSuccess(silo, result);
        }
        else if (isBeyondDoubt)
        {
            Finish(launch, result);
        }
        else if (silo.Health.MayBelieve(result) && (launch.Holder == silo || launch.State == LaunchState.Waiting))
        {
            NoteFailure(silo, launch, result);
        }
    }

    /// <summary>Call it after each report.</summary>
    public void Review(KnownSilo reporting)
    {
        reporting.Health.Doubts.AddRange(_orphans.Select(trial => new Doubt(trial, reporting.LastReport)));
        _orphans.Clear();
        if (reporting.Health.State == SiloState.Quarantined)
        {
            DropDoubts(reporting, FalseFailures);
        }

        if (_probe is not null)
        {
            NoteAnyOutage();
        }
        else if (launches.Leased == 0)
        {
            // Nothing is known to work, so the failed points themselves are the probes of another silo.
            foreach (var silo in silos.Where(IsStalled))
            {
                DropDoubts(silo, _orphans, wantsSecondOpinion: true);
            }
        }
    }

    /// <summary>The probe that is due on a silo, if any.</summary>
    public LaunchRequest? ProbeFor(KnownSilo silo)
    {
        if (silo.IsProbing || silo.Slots == 0)
        {
            return null;
        }

        var isDue = silo.Health.State == SiloState.Quarantined ? silo.Health.IsProbeDue : HasLongStreak(silo) || IsStalled(silo);
        return isDue ? _probe : null;
    }

    public void Forget(KnownSilo dead) => DropDoubts(dead, _orphans);

    /// <summary>The run is ending, and no result may be left out.</summary>
    public void CountWithheld()
    {
        foreach (var silo in silos)
        {
            silo.Health.Doubts.ForEach(CountIfWithheld);
        }
    }

    /// <summary>The swarm has gone back on these trials.</summary>
    public void ForgetTrials(IReadOnlySet<long> trials)
    {
        _orphans.RemoveAll(trials.Contains);
        foreach (var silo in silos)
        {
            silo.Health.Doubts.RemoveAll(doubt => trials.Contains(doubt.Trial));
        }
    }

    public bool HasUsableSiloBesides(KnownSilo silo) => silos.Any(other => other != silo && other.IsUsable);

    private static IEnumerable<long> CountedDoubts(KnownSilo silo) => silo.Health.Doubts.Where(doubt => doubt.Withheld is null).Select(doubt => doubt.Trial);

    private static List<Launch> WithheldLaunches(KnownSilo silo) =>
        [.. silo.Health.Doubts.Select(doubt => doubt.Withheld?.Launch).OfType<Launch>().Where(launch => launch.State == LaunchState.InDoubt)];

    private bool HasLongStreak(KnownSilo silo) => silo.Health.FailuresInARow >= (IsEnding ? FailuresToProbeAtEnd : Math.Max(FailuresToProbe, 2 * _usualStreak));

    /// <summary>Whether the swarm waits for its failures, and it has no other work with which to clear them.</summary>
    private bool IsStalled(KnownSilo silo)
    {
        var getsNoWork = silo.Leases.Count == 0 && (launches.Waiting == 0 || silo.Slots == 0);
        return getsNoWork && silo.Health.Doubts.Count > 0 && WithheldLaunches(silo).Count > 0;
    }

    private void Finish(Launch launch, SlotResult result)
    {
        launches.End(launch);
        finished.Add(result);
    }

    /// <summary>While other silos work on, the swarm could not go back to before it. So there a surprising failure does not count yet.</summary>
    private void NoteFailure(KnownSilo silo, Launch launch, SlotResult result)
    {
        silo.Health.OnFailure();
        var isSurprising = silo.Health.FailuresInARow > _usualStreak || silo.Health.State == SiloState.Untried;
        var canBeChecked = launch.FailedOn is null || _probe is not null;
        if (isSurprising && canBeChecked && HasUsableSiloBesides(silo))
        {
            launches.Doubt(launch);
            silo.Health.Doubts.Add(new(result.Request.Trial, result.Ended, new(launch, result)));
        }
        else
        {
            Finish(launch, result);
            silo.Health.Doubts.Add(new(result.Request.Trial, result.Ended));
        }
    }

    private void NoteWorkingProbe(KnownSilo silo, SlotResult probe)
    {
        if (silo.Health.State == SiloState.Quarantined)
        {
            silo.Health.OnRecovery(probe);
            Outage = null;
        }

        NoteSuccess(silo, probe);
    }

    private void NoteSuccess(KnownSilo silo, SlotResult success)
    {
        if (success.Seconds < _probeSeconds)
        {
            _probe = success.Request with { IsProbe = true };
            _probeSeconds = success.Seconds;
        }

        // The latest failures may still be in doubt, but they are no longer in a row.
        _usualStreak = Math.Max(_usualStreak, Math.Min(silo.Health.FailuresInARow, LongestUsualStreak));
        silo.Health.OnSuccess();
        if (silo.Health.Doubts.Count > 0)
        {
            ClearDoubtsBefore(silo, success.Began);
        }
    }

    private void ClearDoubtsBefore(KnownSilo silo, long moment)
    {
        silo.Health.Doubts.FindAll(doubt => doubt.Ended < moment).ForEach(CountIfWithheld);
        silo.Health.Doubts.RemoveAll(doubt => doubt.Ended < moment);
    }

    private void CountIfWithheld(Doubt doubt)
    {
        if (doubt.Withheld is { Launch.State: LaunchState.InDoubt } withheld)
        {
            Finish(withheld.Launch, withheld.Result);
        }
    }

    private void NoteAnyOutage()
    {
        if (!silos.Any(silo => silo.IsUsable) && silos.Select(silo => silo.Health.Cause).OfType<QuarantineCause>().FirstOrDefault() is { } cause)
        {
            Outage ??= cause.Error;
            _hasHadOutage = true;
        }
    }

    private void PutInQuarantine(KnownSilo silo, SlotResult result)
    {
        LastFailedProbe = time.GetTimestamp();
        silo.Health.OnOwnFault(result);
        DropDoubts(silo, FalseFailures);
    }

    /// <summary>What was withheld is launched again, and the trials of what was counted go to a list.</summary>
    private void DropDoubts(KnownSilo silo, List<long> counted, bool wantsSecondOpinion = false)
    {
        foreach (var launch in WithheldLaunches(silo))
        {
            launches.Relaunch(launch, failedOn: wantsSecondOpinion ? silo : null);
        }

        counted.AddRange(CountedDoubts(silo));
        silo.Health.Doubts.Clear();
    }
}
