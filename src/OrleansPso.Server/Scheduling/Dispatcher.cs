using OrleansPso.Core.Settings;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>
/// Decides which silo evaluates which point, and which results count. Each request gives exactly one result, whatever is lost,
/// repeated or late. It has no I/O and no clock.
/// </summary>
/// <param name="maxParallel">The most evaluations at once, over all silos.</param>
/// <param name="isCheap">Whether evaluating costs less than a message, and can't go wrong on one machine alone.</param>
internal sealed class Dispatcher(int? maxParallel, bool isCheap)
{
    private const int MostNumbersInBundle = 1 << 16;

    private readonly LeaseTable _leases = new();
    private readonly Dictionary<SiloAddress, SiloHealth> _silos = [];
    private List<SlotResult> _finished = [];
    private int _bundleSize = 1;

    public IEnumerable<SiloAddress> Silos => _silos.Keys;

    public int Waiting => _leases.Waiting;

    public int Leased => _leases.Leased;

    public int UsableSlots => Math.Min(maxParallel ?? int.MaxValue, _silos.Values.Where(silo => silo.IsUsable).Sum(silo => silo.Slots));

    /// <summary>The usable slots that the run can count on beside other runs.</summary>
    public int Share => Math.Min(UsableSlots, _silos.Values.Where(silo => silo.IsUsable).Sum(silo => silo.Share));

    public bool HasFinished => _finished.Count > 0;

    public IEnumerable<string> QuarantineNotices =>
        _silos.Values.Where(silo => silo.QuarantineCause is not null).Select(silo => $"Silo {silo.Address.Endpoint} is set aside for this run, in quarantine: {silo.QuarantineCause}");

    public string? WhyNoSiloCanWork =>
        Leased == 0 && !HasFinished && _silos.Values.All(silo => silo.QuarantineCause is not null) ? _silos.Values.FirstOrDefault()?.QuarantineCause : null;

    public bool HasLeases(SiloAddress silo) => _silos.GetValueOrDefault(silo)?.Leases.Count > 0;

    public void Offer(List<EvaluationRequest> requests)
    {
        requests.ForEach(_leases.Add);
        if (isCheap && requests.Count > 0)
        {
            var evenShare = (int)Math.Ceiling(Waiting / Math.Max(1.0, _silos.Values.Count(silo => silo.IsUsable)));
            _bundleSize = Math.Clamp(MostNumbersInBundle / requests[0].Point.Length, 1, evenShare);
        }
    }

    /// <summary>The results that count, each given once.</summary>
    public List<SlotResult> TakeFinished()
    {
        var finished = _finished;
        _finished = [];
        return finished;
    }

    public void Hear(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo))
        {
            _silos.Add(report.Silo, silo = new SiloHealth(report.Silo));
        }

        foreach (var result in report.Results)
        {
            Receive(silo, result);
        }

        if (report.Number > silo.LastReport)
        {
            (silo.LastReport, silo.Slots, silo.Share, silo.Unavailable) = (report.Number, report.Slots, report.Share, report.Unavailable);
            Reconcile(silo, report.Holding);
        }

        SeekSecondOpinions();
    }

    /// <summary>Work for the free slots of a report that was heard, as much as one message may hold.</summary>
    public WorkReply HandOut(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo) || report.Number != silo.LastReport)
        {
            return new WorkReply(ReplyKind.Acknowledged, [], HasMore: false);
        }

        var work = new List<EvaluationRequest[]>();
        while (work.Count < (isCheap ? Math.Min(1, report.Free) : report.Free)
            && NextFor(silo) is { } next && work.Count < SwarmLimits.ItemsAtOnce(next.Request.Point.Length))
        {
            var bundle = new List<EvaluationRequest>(_bundleSize);
            while (bundle.Count < _bundleSize && NextFor(silo) is { } open)
            {
                _leases.Lease(open, silo);
                bundle.Add(open.Request);
            }

            work.Add([.. bundle]);
        }

        silo.IsAsleep = NextFor(silo) is null;
        return new WorkReply(ReplyKind.Acknowledged, [.. work], HasMore: !silo.IsAsleep);
    }

    /// <summary>The sleeping silos for which there is work now. They count as awake from here on.</summary>
    public List<SiloAddress> TakeSilosToWake()
    {
        var toWake = _silos.Values.Where(silo => silo.IsAsleep && NextFor(silo) is not null).ToList();
        toWake.ForEach(silo => silo.IsAsleep = false);
        return toWake.ConvertAll(silo => silo.Address);
    }

    /// <summary>A silo that waits for its answer needs no waking.</summary>
    public void MarkAwake(SiloAddress address) => _silos[address].IsAsleep = false;

    public void Forget(SiloAddress dead)
    {
        if (_silos.Remove(dead, out var silo))
        {
            silo.Leases.Concat(silo.SuspectFailures.Where(IsWithheld)).ToList().ForEach(_leases.Requeue);
        }
    }

    private static bool IsWithheld(OpenRequest open) => open is { Holder: null, Place: null };

    private bool HasUsableSiloBesides(SiloHealth silo) => _silos.Values.Any(other => other != silo && other.IsUsable);

    private OpenRequest? NextFor(SiloHealth silo)
    {
        if (!silo.IsUsable || Waiting == 0 || Leased >= maxParallel)
        {
            return null;
        }

        var isAlone = silo.SuspectFailures.Count > 0 && !HasUsableSiloBesides(silo);
        return _leases.NextForSecondOpinion(except: isAlone ? null : silo) ?? (silo.IsPaused && !isAlone ? null : _leases.NextFresh);
    }

    private void Receive(SiloHealth silo, SlotResult result)
    {
        var request = result.Request;
        if (_leases.Find(request.Id) is not { } open || !open.Request.IsFor(request.Iteration, request.Point))
        {
            return;
        }

        if (result.Evaluation.Status == EvaluationStatus.Ok)
        {
            open.Suspicion?.Silo.NoteStrike(open.Suspicion.Value.Result.Evaluation.Error);
            Count(open, result);
            MarkHealthy(silo);
        }
        else if (open.Suspicion is null && !isCheap && !silo.IsHealthy && HasUsableSiloBesides(silo))
        {
            _leases.Withhold(open);
            open.Suspicion = (silo, result);
            silo.SuspectFailures.Add(open);
        }
        else if (open.Suspicion?.Silo != silo || open.Holder == silo)
        {
            silo.NoteFailure();
            Count(open, result);
        }
    }

    /// <summary>A silo that can succeed was right about the points that it failed.</summary>
    private void MarkHealthy(SiloHealth silo)
    {
        silo.NoteSuccess();
        foreach (var open in silo.SuspectFailures.Count == 0 ? [] : silo.SuspectFailures.FindAll(open => open.Holder is null))
        {
            Count(open, open.Suspicion!.Value.Result);
        }
    }

    private void Count(OpenRequest open, SlotResult result)
    {
        _leases.Close(open);
        _finished.Add(result);
    }

    /// <summary>Adopts what an earlier coordinator gave the silo, and takes back what never reached it or was given up.</summary>
    private void Reconcile(SiloHealth silo, long[] holding)
    {
        var held = holding.Select(_leases.Find).OfType<OpenRequest>().ToHashSet();
        silo.Leases.Except(held).ToList().ForEach(_leases.Requeue);
        foreach (var open in held.Where(open => open.Place is not null))
        {
            _leases.Lease(open, silo);
        }
    }

    /// <summary>A point that failed on a suspect silo is evaluated again only when its silo has no way left to prove itself.</summary>
    private void SeekSecondOpinions()
    {
        foreach (var silo in _silos.Values.Where(silo => silo is { SuspectFailures.Count: > 0, Leases.Count: 0 }))
        {
            if (silo.IsPaused || !silo.IsUsable || _leases.NextFresh is null)
            {
                silo.SuspectFailures.FindAll(IsWithheld).ForEach(_leases.Requeue);
            }
        }
    }
}
