using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>
/// Tells a point that fails from a silo that does. A failure is in doubt until its silo succeeds with a point that it began afterwards.
/// A silo whose failures go on for too long gets a probe: a point that is known to work. If that fails too, the failures were false,
/// and the silo is in quarantine until a later probe works. With every silo in quarantine, that is an outage.
/// </summary>
internal sealed class FailureTriage(LeaseTable leases, IReadOnlyCollection<SiloHealth> silos, TimeProvider time)
{
    // A streak calls for a probe at this length, or at twice the usual one. At the end of a run, no later result can clear it.
    private const int FailuresToProbe = 6;
    private const int FailuresToProbeAtEnd = 3;
    private const int LongestUsualStreak = 50;
    private const double WaitGrowth = 1.5;

    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);

    // Counted failures whose silo is gone. The next one to report answers for them.
    private readonly List<EvaluationRequest> _orphans = [];
    private (EvaluationRequest Request, double Seconds)? _probe;

    // The longest streak that has ended in a success.
    private int _usualStreak;
    private bool _hasHadOutage;

    /// <summary>The failures that were counted and are still in doubt.</summary>
    public IEnumerable<EvaluationRequest> Doubted => _orphans.Concat(silos.SelectMany(CountedOf));

    /// <summary>The failures that were counted and have turned out false. Whoever takes them back empties this.</summary>
    public List<EvaluationRequest> FalseFailures { get; } = [];

    /// <summary>The error with which the objective fails everywhere. It lasts until a probe works, whatever silos come and go.</summary>
    public string? Outage { get; private set; }

    /// <summary>When this coordinator last saw for itself that the objective does not work.</summary>
    public long? LastFailedProbe { get; private set; }

    /// <summary>Whether the run would end but for its doubts.</summary>
    public bool IsEnding { get; set; }

    /// <summary>Whether a verdict is still to come, or to be acted on.</summary>
    public bool IsPending => FalseFailures.Count > 0 || silos.Any(silo => _probe is not null && silo.IsUsable && HasLongStreak(silo));

    /// <summary>Takes up what an earlier coordinator knew.</summary>
    public void Inherit(EvaluationRequest? working, IEnumerable<EvaluationRequest> doubtful, string? outage, bool hasHadOutage)
    {
        _probe = working is null ? null : (working with { Id = EvaluationRequest.ProbeId }, double.PositiveInfinity);
        _orphans.AddRange(doubtful);
        (Outage, _hasHadOutage) = (working is null ? null : outage, hasHadOutage);
    }

    /// <summary>A silo that is heard of for the first time may bring failures from an outage that it has slept through.</summary>
    public void Welcome(SiloHealth silo, long report)
    {
        silo.Quarantine = Outage is null ? null : new(Outage, CouldNotStart: false, time.GetTimestamp(), TimeSpan.Zero);
        silo.TrustedSince = _hasHadOutage ? report : 0;
    }

    /// <summary>A failure that it does not take leaves its request open, to be handed out again.</summary>
    public void Judge(SiloHealth silo, SlotResult result, bool isBeyondDoubt)
    {
        var (request, hasWorked) = (result.Request, result.Evaluation.Status == EvaluationStatus.Ok);
        if (result.CouldNotStart || (request.IsProbe && !hasWorked))
        {
            PutInQuarantine(silo, result);
        }
        else if (request.IsProbe)
        {
            if (silo.Quarantine is not null)
            {
                (silo.Quarantine, silo.HasReturned, silo.TrustedSince, Outage) = (null, true, result.Began, null);
            }

            NoteSuccess(silo, result);
        }
        else if (leases.Find(request.Id) is { } open && open.Request.IsFor(request.Iteration, request.Point))
        {
            if (hasWorked || isBeyondDoubt)
            {
                leases.Finish(open, result);
            }
            else if (silo.Quarantine is null && result.Began > silo.TrustedSince && (open.Holder == silo || open.Place is not null))
            {
                NoteFailure(silo, open, result);
            }

            if (hasWorked)
            {
                NoteSuccess(silo, result);
            }
        }
    }

    /// <summary>Call it after each report.</summary>
    public void Review(SiloHealth reporting)
    {
        reporting.Doubts.AddRange(_orphans.Select(request => new Doubt(request, reporting.LastReport)));
        _orphans.Clear();
        if (reporting.Quarantine is not null)
        {
            GiveBack(reporting, FalseFailures);
        }

        if (_probe is not null)
        {
            var cause = silos.All(silo => silo.Quarantine is not null || silo.Slots == 0) ? silos.Select(silo => silo.Quarantine?.Cause).OfType<string>().FirstOrDefault() : null;
            Outage ??= cause;
            _hasHadOutage |= cause is not null;
        }
        else if (leases.Leased == 0)
        {
            // Nothing is known to work, so the failed points themselves are the probes of another silo.
            foreach (var silo in silos.Where(IsStalled))
            {
                WithheldOf(silo).ForEach(open => open.FailedOn = silo);
                GiveBack(silo, _orphans);
            }
        }
    }

    /// <summary>The probe that is due on a silo, if any.</summary>
    public EvaluationRequest? ProbeFor(SiloHealth silo) =>
        silo is { IsProbing: false, Slots: > 0 } && (silo.Quarantine is { } held ? time.GetElapsedTime(held.LastProbe) >= held.Wait : HasLongStreak(silo) || IsStalled(silo))
            ? _probe?.Request
            : null;

    public void Forget(SiloHealth dead) => GiveBack(dead, _orphans);

    /// <summary>The run is ending, and no result may be left out.</summary>
    public void CountWithheld()
    {
        foreach (var silo in silos)
        {
            silo.Doubts.ForEach(Count);
        }
    }

    /// <summary>The swarm has gone back on all requests after this one.</summary>
    public void ForgetAfter(long id)
    {
        _orphans.RemoveAll(request => request.Id > id);
        foreach (var silo in silos)
        {
            silo.Doubts.RemoveAll(doubt => doubt.Request.Id > id);
        }
    }

    public bool HasUsableSiloBesides(SiloHealth silo) => silos.Any(other => other != silo && other.IsUsable);

    private static IEnumerable<EvaluationRequest> CountedOf(SiloHealth silo) => silo.Doubts.Where(doubt => doubt.Withheld is null).Select(doubt => doubt.Request);

    private bool HasLongStreak(SiloHealth silo) => silo.FailuresInARow >= (IsEnding ? FailuresToProbeAtEnd : Math.Max(FailuresToProbe, 2 * _usualStreak));

    /// <summary>Whether the swarm waits for its failures, and it has no other work with which to clear them.</summary>
    private bool IsStalled(SiloHealth silo) => silo is { Leases.Count: 0, Doubts.Count: > 0 } && (leases.Waiting == 0 || silo.Slots == 0) && WithheldOf(silo).Count > 0;

    private List<OpenRequest> WithheldOf(SiloHealth silo) => [.. silo.Doubts.Select(RequestOf).OfType<OpenRequest>()];

    private OpenRequest? RequestOf(Doubt doubt) => doubt.Withheld is not null && leases.Find(doubt.Request.Id) is { IsWithheld: true } open ? open : null;

    /// <summary>While other silos work on, the swarm could not go back to before it. So there a surprising failure does not count yet.</summary>
    private void NoteFailure(SiloHealth silo, OpenRequest open, SlotResult result)
    {
        var isSurprising = ++silo.FailuresInARow > _usualStreak || !silo.HasSucceeded;
        var withholds = isSurprising && (open.FailedOn is null || _probe is not null) && HasUsableSiloBesides(silo);
        silo.Doubts.Add(new(open.Request, result.Ended, withholds ? result : null));
        if (withholds)
        {
            leases.Withhold(open);
        }
        else
        {
            leases.Finish(open, result);
        }
    }

    private void NoteSuccess(SiloHealth silo, SlotResult success)
    {
        if (!(success.Seconds >= _probe?.Seconds))
        {
            _probe = (success.Request with { Id = EvaluationRequest.ProbeId }, success.Seconds);
        }

        // The latest failures may still be in doubt, but they are no longer in a row.
        (_usualStreak, silo.FailuresInARow, silo.HasSucceeded) = (Math.Max(_usualStreak, Math.Min(silo.FailuresInARow, LongestUsualStreak)), 0, true);
        if (silo.Doubts.Count > 0)
        {
            silo.Doubts.FindAll(doubt => doubt.Ended < success.Began).ForEach(Count);
            silo.Doubts.RemoveAll(doubt => doubt.Ended < success.Began);
        }
    }

    private void Count(Doubt doubt)
    {
        if (RequestOf(doubt) is { } open)
        {
            leases.Finish(open, doubt.Withheld!);
        }
    }

    private void PutInQuarantine(SiloHealth silo, SlotResult result)
    {
        var held = silo.Quarantine ?? new(result.Evaluation.Error ?? "", result.CouldNotStart, 0, TimeSpan.Zero);
        var wait = TimeSpan.FromTicks(Math.Clamp((held.Wait * (result.Request.IsProbe ? WaitGrowth : 1)).Ticks, FirstWait.Ticks, LongestWait.Ticks));
        LastFailedProbe = time.GetTimestamp();
        (silo.Quarantine, silo.FailuresInARow) = (held with { LastProbe = LastFailedProbe.Value, Wait = wait }, 0);
        GiveBack(silo, FalseFailures);
    }

    /// <summary>What was withheld is handed out again, and what was counted goes to a list.</summary>
    private void GiveBack(SiloHealth silo, List<EvaluationRequest> counted)
    {
        WithheldOf(silo).ForEach(leases.Requeue);
        counted.AddRange(CountedOf(silo));
        silo.Doubts.Clear();
    }
}
