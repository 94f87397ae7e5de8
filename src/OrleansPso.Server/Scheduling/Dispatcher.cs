using OrleansPso.Core.Settings;
using OrleansPso.Core.Trials;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>Decides which silo gets which launch. Each trial gets exactly one result, whatever is lost, repeated or late. It has no I/O.</summary>
internal sealed class Dispatcher
{
    private const int MostNumbersInBundle = 1 << 16;

    private readonly int? _maxParallel;
    private readonly bool _isCheap;
    private readonly int _cores;
    private readonly LaunchQueue _launches = new();
    private readonly Dictionary<SiloAddress, KnownSilo> _silos = [];
    private readonly List<SlotResult> _finished = [];
    private TrialTable _trials = new();
    private int _bundleSize = 1;

    /// <param name="maxParallel">The most evaluations at once, over all silos.</param>
    /// <param name="isCheap">Whether evaluating costs less than a message, and can't go wrong on one machine alone.</param>
    /// <param name="time">For the waits between probes.</param>
    /// <param name="cores">How many of a silo's slots an evaluation takes. From here on, a slot is the room for one evaluation.</param>
    public Dispatcher(int? maxParallel, bool isCheap, TimeProvider time, int cores = 1)
    {
        _maxParallel = maxParallel;
        _isCheap = isCheap;
        _cores = cores;
        Triage = new(_launches, _silos.Values, _finished, time);
    }

    public FailureTriage Triage { get; }

    public IReadOnlyCollection<KnownSilo> Silos => _silos.Values;

    public int Waiting => _launches.Waiting;

    public int Leased => _launches.Leased;

    public int UsableSlots => Math.Min(_maxParallel ?? int.MaxValue, Silos.Where(silo => silo.IsUsable).Sum(silo => silo.Slots));

    /// <summary>The usable slots that the run can count on beside other runs.</summary>
    public int Share => Math.Min(UsableSlots, Silos.Where(silo => silo.IsUsable).Sum(silo => silo.Share));

    public bool HasFinished => _finished.Count > 0;

    public string? WhyNoSiloCanStart
    {
        get
        {
            var isStuck = Leased == 0 && !HasFinished && Silos.All(silo => silo.Health.Cause is { CouldNotStart: true });
            return isStuck ? Silos.FirstOrDefault()?.Health.Cause!.Error : null;
        }
    }

    public bool HasLeases(SiloAddress silo) => _silos.GetValueOrDefault(silo)?.Leases.Count > 0;

    /// <summary>Works on the trials of a swarm that has just been recovered. Returns those that were taken and still need a launch.</summary>
    public List<OpenTrial> Follow(TrialTable trials)
    {
        trials.TakeOver(_trials).ForEach(_launches.End);
        _trials = trials;

        var finished = _finished.Select(result => result.Request.Trial).ToHashSet();
        return trials.InOrder().FindAll(trial => trial is { State: not TrialState.Proposed, CurrentLaunch: null } && !finished.Contains(trial.Number));
    }

    /// <summary>Gives each of these trials a launch.</summary>
    public void Offer(List<OpenTrial> trials)
    {
        trials.ForEach(_launches.Add);
        if (_isCheap && trials.Count > 0)
        {
            var evenShare = (int)Math.Ceiling(Waiting / Math.Max(1.0, Silos.Count(silo => silo.IsUsable)));
            _bundleSize = Math.Clamp(MostNumbersInBundle / trials[0].Point.Length, 1, evenShare);
        }
    }

    /// <summary>The run has stopped, so only retries may still begin.</summary>
    public void WithdrawWaiting() => _launches.WaitingLaunches().FindAll(launch => launch.Trial.Origin != TrialOrigin.Retry).ForEach(_launches.End);

    /// <summary>Gives up trials that the swarm has gone back on.</summary>
    public void Abandon(IEnumerable<OpenTrial> trials)
    {
        foreach (var trial in trials)
        {
            if (trial.CurrentLaunch is { } launch)
            {
                _launches.End(launch);
            }

            _trials.Close(trial, TrialState.Abandoned);
        }
    }

    /// <summary>The results that count, each given once.</summary>
    public List<SlotResult> TakeFinished()
    {
        List<SlotResult> finished = [.. _finished];
        _finished.Clear();
        return finished;
    }

    public void Hear(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo))
        {
            silo = new KnownSilo(report.Silo, Triage.Welcome(report));
            _silos.Add(report.Silo, silo);
        }

        foreach (var result in report.Results)
        {
            if (silo.TakeResult(result))
            {
                Triage.Judge(silo, result, _trials.Find(result.Request.Id, result.Request.Point)?.CurrentLaunch, isBeyondDoubt: _isCheap);
            }
        }

        if (silo.TakeReport(report, _cores))
        {
            Reconcile(silo, report.Holding);
        }

        Triage.Review(silo);
    }

    /// <summary>Work for the free slots of a report that was heard, as much as one message may hold.</summary>
    public WorkReply HandOut(SlotReport report)
    {
        var slotsEach = KnownSilo.SlotsEach(report, _cores);
        if (!_silos.TryGetValue(report.Silo, out var silo) || report.Number != silo.LastReport)
        {
            return new WorkReply(ReplyKind.Acknowledged, [], HasMore: false, slotsEach);
        }

        var work = new List<LaunchRequest[]>();
        var free = report.Free / slotsEach;
        if (free > 0 && ProbeFor(silo) is { } probe)
        {
            silo.BeginProbe();
            work.Add([probe]);
        }

        var mostBundles = _isCheap ? Math.Min(1, free) : free;
        while (NextFor(silo) is { } next && work.Count < Math.Min(mostBundles, SwarmLimits.ItemsAtOnce(next.Trial.Point.Length)))
        {
            work.Add(LeaseBundle(silo));
        }

        silo.IsAsleep = !HasWorkFor(silo);
        return new WorkReply(ReplyKind.Acknowledged, [.. work], HasMore: !silo.IsAsleep, slotsEach);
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

    public void Forget(KnownSilo dead)
    {
        _silos.Remove(dead.Address);
        dead.Leases.ToList().ForEach(launch => _launches.Relaunch(launch));
        Triage.Forget(dead);
    }

    private bool IsFull() => _maxParallel is { } most && Leased + Silos.Count(silo => silo.IsProbing) >= most;

    private bool HasWorkFor(KnownSilo silo) => NextFor(silo) is not null || ProbeFor(silo) is not null;

    private LaunchRequest? ProbeFor(KnownSilo silo) => IsFull() ? null : Triage.ProbeFor(silo);

    private Launch? NextFor(KnownSilo silo)
    {
        if (!silo.IsUsable || Waiting == 0 || IsFull())
        {
            return null;
        }

        // A silo gives a second opinion on its own failure only if no other could.
        return _launches.Next(notFailedOn: silo) ?? (Triage.HasUsableSiloBesides(silo) ? null : _launches.Next(notFailedOn: null));
    }

    private LaunchRequest[] LeaseBundle(KnownSilo silo)
    {
        var bundle = new List<LaunchRequest>(_bundleSize);
        while (bundle.Count < _bundleSize && NextFor(silo) is { } launch)
        {
            _launches.Lease(launch, silo);
            bundle.Add(LaunchRequest.For(launch.Trial.Id, launch.Trial.Point));
        }

        return [.. bundle];
    }

    /// <summary>Adopts what an earlier coordinator gave the silo, and takes back what never reached it or was given up.</summary>
    private void Reconcile(KnownSilo silo, long[] holding)
    {
        var held = holding.Select(trial => _trials.Find(trial)?.CurrentLaunch).OfType<Launch>().ToHashSet();
        silo.Leases.Except(held).ToList().ForEach(launch => _launches.Relaunch(launch));
        foreach (var launch in held.Where(launch => launch.State == LaunchState.Waiting))
        {
            _launches.Lease(launch, silo);
        }
    }
}
