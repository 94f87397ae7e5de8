using OrleansPso.Core.Settings;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>
/// Decides which silo evaluates which point. Each request gives exactly one result, whatever is lost, repeated or late. It has no I/O.
/// </summary>
internal sealed class Dispatcher
{
    private const int MostNumbersInBundle = 1 << 16;

    private readonly int? _maxParallel;
    private readonly bool _isCheap;
    private readonly int _cores;
    private readonly LeaseTable _leases = new();
    private readonly Dictionary<SiloAddress, SiloHealth> _silos = [];
    private int _bundleSize = 1;

    /// <param name="maxParallel">The most evaluations at once, over all silos.</param>
    /// <param name="isCheap">Whether evaluating costs less than a message, and can't go wrong on one machine alone.</param>
    /// <param name="time">For the waits between probes.</param>
    /// <param name="cores">How many of a silo's slots an evaluation takes. From here on, a slot is the room for one evaluation.</param>
    public Dispatcher(int? maxParallel, bool isCheap, TimeProvider time, int cores = 1) =>
        (_maxParallel, _isCheap, _cores, Triage) = (maxParallel, isCheap, cores, new(_leases, _silos.Values, time));

    public FailureTriage Triage { get; }

    public IReadOnlyCollection<SiloHealth> Silos => _silos.Values;

    public int Waiting => _leases.Waiting;

    public int Leased => _leases.Leased;

    public int UsableSlots => Math.Min(_maxParallel ?? int.MaxValue, Silos.Where(silo => silo.IsUsable).Sum(silo => silo.Slots));

    /// <summary>The usable slots that the run can count on beside other runs.</summary>
    public int Share => Math.Min(UsableSlots, Silos.Where(silo => silo.IsUsable).Sum(silo => silo.Share));

    public bool HasFinished => _leases.Finished.Count > 0;

    public string? WhyNoSiloCanStart =>
        Leased == 0 && !HasFinished && Silos.All(silo => silo.Quarantine?.CouldNotStart == true) ? Silos.FirstOrDefault()?.Quarantine!.Cause : null;

    public bool HasLeases(SiloAddress silo) => _silos.GetValueOrDefault(silo)?.Leases.Count > 0;

    public bool HasLeasesAfter(long id) => _leases.Open.Any(open => open.Holder is not null && open.Request.Id > id);

    public void Offer(List<EvaluationRequest> requests)
    {
        requests.ForEach(_leases.Add);
        if (_isCheap && requests.Count > 0)
        {
            var evenShare = (int)Math.Ceiling(Waiting / Math.Max(1.0, Silos.Count(silo => silo.IsUsable)));
            _bundleSize = Math.Clamp(MostNumbersInBundle / requests[0].Point.Length, 1, evenShare);
        }
    }

    /// <summary>Those of some requests that it neither has open, nor has a result for.</summary>
    public List<EvaluationRequest> Lacking(IEnumerable<EvaluationRequest> requests) =>
        [.. requests.Where(request => _leases.Find(request.Id) is null).ExceptBy(_leases.Finished.Select(result => result.Request.Id), request => request.Id)];

    /// <summary>Gives up the requests that wait for a slot, but for some.</summary>
    public void WithdrawWaiting(Func<long, bool> except) =>
        _leases.Open.Where(open => open.Place is not null && !except(open.Request.Id)).ToList().ForEach(_leases.Remove);

    /// <summary>Gives up the requests after one, which the swarm has gone back on.</summary>
    public void WithdrawAfter(long id)
    {
        _leases.Open.Where(open => open.Request.Id > id).ToList().ForEach(_leases.Remove);
        Triage.ForgetAfter(id);
    }

    /// <inheritdoc cref="LeaseTable.TakeFinished"/>
    public List<SlotResult> TakeFinished() => _leases.TakeFinished();

    public void Hear(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo))
        {
            _silos.Add(report.Silo, silo = new SiloHealth(report.Silo));
            Triage.Welcome(silo, report.Number);
        }

        foreach (var result in report.Results)
        {
            if (result.Ended > silo.LastResult)
            {
                silo.LastResult = result.Ended;
                Triage.Judge(silo, result, isBeyondDoubt: _isCheap);
            }
        }

        if (report.Number > silo.LastReport)
        {
            var each = SlotsEach(report);
            (silo.LastReport, silo.Slots, silo.Share) = (report.Number, report.Slots / each, Math.Max(report.Share / each, Math.Min(report.Share, 1)));
            (silo.IsShortOfCores, silo.Delays) = (report is { Slots: > 0, HasJobs: false } && each < _cores, report.Delays);
            Reconcile(silo, report.Holding);
        }

        Triage.Review(silo);
    }

    /// <summary>Work for the free slots of a report that was heard, as much as one message may hold.</summary>
    public WorkReply HandOut(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo) || report.Number != silo.LastReport)
        {
            return new WorkReply(ReplyKind.Acknowledged, [], HasMore: false, SlotsEach(report));
        }

        var (work, free) = (new List<EvaluationRequest[]>(), report.Free / SlotsEach(report));
        if (free > 0 && ProbeFor(silo) is { } probe)
        {
            silo.IsProbing = true;
            work.Add([probe]);
        }

        while (work.Count < (_isCheap ? Math.Min(1, free) : free)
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

        silo.IsAsleep = !HasWorkFor(silo);
        return new WorkReply(ReplyKind.Acknowledged, [.. work], HasMore: !silo.IsAsleep, SlotsEach(report));
    }

    /// <summary>The sleeping silos for which there is work now. They count as awake from here on.</summary>
    public List<SiloAddress> TakeSilosToWake()
    {
        var toWake = Silos.Where(silo => silo.IsAsleep && HasWorkFor(silo)).ToList();
        toWake.ForEach(silo => silo.IsAsleep = false);
        return toWake.ConvertAll(silo => silo.Address);
    }

    /// <summary>A silo that waits for its answer needs no waking.</summary>
    public void MarkAwake(SiloAddress address) => _silos[address].IsAsleep = false;

    public void Forget(SiloHealth dead)
    {
        _silos.Remove(dead.Address);
        dead.Leases.ToList().ForEach(_leases.Requeue);
        Triage.Forget(dead);
    }

    private int SlotsEach(SlotReport report) => report.HasJobs ? 1 : Math.Clamp(report.Slots, 1, _cores);

    private bool IsFull() => _maxParallel is { } most && Leased + Silos.Count(silo => silo.IsProbing) >= most;

    private bool HasWorkFor(SiloHealth silo) => NextFor(silo) is not null || ProbeFor(silo) is not null;

    private EvaluationRequest? ProbeFor(SiloHealth silo) => IsFull() ? null : Triage.ProbeFor(silo);

    private OpenRequest? NextFor(SiloHealth silo) =>
        !silo.IsUsable || Waiting == 0 || IsFull() ? null : _leases.Next(notFailedOn: silo) ?? (Triage.HasUsableSiloBesides(silo) ? null : _leases.Next(notFailedOn: null));

    /// <summary>Adopts what an earlier coordinator gave the silo, and takes back what never reached it or was given up.</summary>
    private void Reconcile(SiloHealth silo, long[] holding)
    {
        var held = holding.Select(_leases.Find).OfType<OpenRequest>().ToHashSet();
        silo.Leases.Except(held).ToList().ForEach(_leases.Requeue);
        silo.IsProbing = holding.Contains(EvaluationRequest.ProbeId);
        foreach (var open in held.Where(open => open.Place is not null))
        {
            _leases.Lease(open, silo);
        }
    }
}
