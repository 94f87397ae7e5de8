using OrleansPso.Problems;

namespace OrleansPso.Server;

/// <summary>
/// Decides which silo evaluates which point, and which results count. Each ticket gives exactly one result, whatever is lost,
/// repeated or late. It has no I/O and no clock.
/// </summary>
/// <param name="maxParallel">The most evaluations at once, over all silos.</param>
/// <param name="isCheap">Whether evaluating costs less than a message, and can't go wrong on one machine alone.</param>
internal sealed class Dispatcher(int? maxParallel, bool isCheap)
{
    private const int MostNumbersInBundle = 1 << 16;

    private readonly TicketBook _book = new();
    private readonly Dictionary<SiloAddress, SiloStanding> _silos = [];
    private List<SlotResult> _finished = [];
    private int _bundleSize = 1;

    public IEnumerable<SiloAddress> Silos => _silos.Keys;

    public int Waiting => _book.Waiting;

    public int Leased => _book.Leased;

    public int UsableSlots => Math.Min(maxParallel ?? int.MaxValue, _silos.Values.Where(silo => silo.IsUsable).Sum(silo => silo.Slots));

    public bool HasFinished => _finished.Count > 0;

    public IEnumerable<string> SetAsideNotices =>
        _silos.Values.Where(silo => silo.WhySetAside is not null).Select(silo => $"Silo {silo.Address.Endpoint} is set aside for this run: {silo.WhySetAside}");

    public string? WhyNoSiloCanWork =>
        Leased == 0 && !HasFinished && _silos.Values.All(silo => silo.WhySetAside is not null) ? _silos.Values.FirstOrDefault()?.WhySetAside : null;

    public void Offer(List<Ticket> tickets)
    {
        tickets.ForEach(_book.Add);
        if (isCheap && tickets.Count > 0)
        {
            var evenShare = (int)Math.Ceiling(Waiting / Math.Max(1.0, _silos.Values.Count(silo => silo.IsUsable)));
            _bundleSize = Math.Clamp(MostNumbersInBundle / tickets[0].Point.Length, 1, evenShare);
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
            _silos.Add(report.Silo, silo = new SiloStanding(report.Silo));
        }

        foreach (var result in report.Results)
        {
            Receive(silo, result);
        }

        if (report.Number > silo.LastReport)
        {
            (silo.LastReport, silo.Slots, silo.Unavailable) = (report.Number, report.Slots, report.Unavailable);
            Reconcile(silo, report.Holding);
        }

        SeekSecondOpinions();
    }

    /// <summary>Work for the free slots of a report that was heard.</summary>
    public WorkReply HandOut(SlotReport report)
    {
        if (!_silos.TryGetValue(report.Silo, out var silo) || report.Number != silo.LastReport)
        {
            return new WorkReply(ReplyKind.Acknowledged, [], HasMore: false);
        }

        var work = new List<Ticket[]>();
        while (work.Count < (isCheap ? Math.Min(1, report.Free) : report.Free) && NextFor(silo) is not null)
        {
            var bundle = new List<Ticket>(_bundleSize);
            while (bundle.Count < _bundleSize && NextFor(silo) is { } open)
            {
                _book.Lease(open, silo);
                bundle.Add(open.Ticket);
            }

            work.Add([.. bundle]);
        }

        silo.IsAsleep = NextFor(silo) is null;
        return new WorkReply(ReplyKind.Acknowledged, [.. work], HasMore: !silo.IsAsleep);
    }

    /// <summary>The sleeping silos for which there is work now. They count as awake from here on.</summary>
    public List<SiloAddress> Rouse()
    {
        var roused = _silos.Values.Where(silo => silo.IsAsleep && NextFor(silo) is not null).ToList();
        roused.ForEach(silo => silo.IsAsleep = false);
        return roused.ConvertAll(silo => silo.Address);
    }

    /// <summary>A silo that waits for its answer needs no waking.</summary>
    public void MarkAwake(SiloAddress address) => _silos[address].IsAsleep = false;

    public void Forget(SiloAddress dead)
    {
        if (_silos.Remove(dead, out var silo))
        {
            silo.Leases.Concat(silo.Doubted.Where(IsKeptBack)).ToList().ForEach(_book.Requeue);
        }
    }

    private static bool IsKeptBack(OpenTicket open) => open is { Holder: null, Place: null };

    private bool HasUsableSiloBesides(SiloStanding silo) => _silos.Values.Any(other => other != silo && other.IsUsable);

    private OpenTicket? NextFor(SiloStanding silo)
    {
        if (!silo.IsUsable || Waiting == 0 || Leased >= maxParallel)
        {
            return null;
        }

        var isAlone = silo.Doubted.Count > 0 && !HasUsableSiloBesides(silo);
        return _book.NextForSecondOpinion(except: isAlone ? null : silo) ?? (silo.IsPaused && !isAlone ? null : _book.NextFresh);
    }

    private void Receive(SiloStanding silo, SlotResult result)
    {
        var ticket = result.Ticket;
        if (_book.Find(ticket.Iteration, ticket.Particle) is not { } open || !open.Ticket.IsFor(ticket.Iteration, ticket.Point))
        {
            return;
        }

        if (result.Evaluation.Status == EvaluationStatus.Ok)
        {
            open.Doubt?.Silo.NoteStrike(open.Doubt.Value.Result.Evaluation.Error);
            Count(open, result);
            Believe(silo);
        }
        else if (open.Doubt is null && !isCheap && !silo.IsBelieved && HasUsableSiloBesides(silo))
        {
            _book.KeepBack(open);
            open.Doubt = (silo, result);
            silo.Doubted.Add(open);
        }
        else if (open.Doubt?.Silo != silo || open.Holder == silo)
        {
            silo.NoteFailure();
            Count(open, result);
        }
    }

    /// <summary>A silo that can succeed was right about the points that it failed.</summary>
    private void Believe(SiloStanding silo)
    {
        silo.NoteSuccess();
        foreach (var open in silo.Doubted.Count == 0 ? [] : silo.Doubted.FindAll(open => open.Holder is null))
        {
            Count(open, open.Doubt!.Value.Result);
        }
    }

    private void Count(OpenTicket open, SlotResult result)
    {
        _book.Close(open);
        _finished.Add(result);
    }

    /// <summary>Adopts what an earlier coordinator gave the silo, and takes back what never reached it or was given up.</summary>
    private void Reconcile(SiloStanding silo, (long Iteration, int Particle)[] holding)
    {
        var held = holding.Select(id => _book.Find(id.Iteration, id.Particle)).OfType<OpenTicket>().ToHashSet();
        silo.Leases.Except(held).ToList().ForEach(_book.Requeue);
        foreach (var open in held.Where(open => open.Place is not null))
        {
            _book.Lease(open, silo);
        }
    }

    /// <summary>A doubted point is evaluated again only when its silo has no way left to prove itself.</summary>
    private void SeekSecondOpinions()
    {
        foreach (var silo in _silos.Values.Where(silo => silo is { Doubted.Count: > 0, Leases.Count: 0 }))
        {
            if (silo.IsPaused || !silo.IsUsable || _book.NextFresh is null)
            {
                silo.Doubted.FindAll(IsKeptBack).ForEach(_book.Requeue);
            }
        }
    }
}
