namespace OrleansPso.Server;

/// <summary>Where each of a run's open tickets is: waiting, leased to a silo, or kept back.</summary>
internal sealed class TicketBook
{
    private readonly Dictionary<int, OpenTicket> _byParticle = [];
    private readonly LinkedList<OpenTicket> _fresh = [];
    private readonly LinkedList<OpenTicket> _forSecondOpinion = [];

    public int Waiting => _fresh.Count + _forSecondOpinion.Count;

    public int Leased { get; private set; }

    public OpenTicket? NextFresh => _fresh.First?.Value;

    public OpenTicket? NextForSecondOpinion(SiloStanding? except) =>
        _forSecondOpinion.Count == 0 ? null : _forSecondOpinion.FirstOrDefault(open => open.Doubt!.Value.Silo != except);

    public OpenTicket? Find(long iteration, int particle) =>
        _byParticle.TryGetValue(particle, out var open) && open.Ticket.Iteration == iteration ? open : null;

    public void Add(Ticket ticket)
    {
        var open = _byParticle[ticket.Particle] = new OpenTicket(ticket);
        open.Place = _fresh.AddLast(open);
    }

    public void Lease(OpenTicket open, SiloStanding silo)
    {
        KeepBack(open);
        open.Holder = silo;
        silo.Leases.Add(open);
        Leased++;
    }

    /// <summary>Puts it first in line, since the swarm has waited longest for it.</summary>
    public void Requeue(OpenTicket open)
    {
        KeepBack(open);
        open.Place = (open.Doubt is null ? _fresh : _forSecondOpinion).AddFirst(open);
    }

    /// <summary>Takes it from its queue or its silo, and leaves it open.</summary>
    public void KeepBack(OpenTicket open)
    {
        open.Place?.List!.Remove(open.Place);
        Leased -= open.Holder?.Leases.Remove(open) == true ? 1 : 0;
        (open.Place, open.Holder) = (null, null);
    }

    public void Close(OpenTicket open)
    {
        KeepBack(open);
        open.Doubt?.Silo.Doubted.Remove(open);
        _byParticle.Remove(open.Ticket.Particle);
    }
}
