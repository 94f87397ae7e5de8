using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>Where each of a run's open requests is: waiting, leased to a silo, or withheld.</summary>
internal sealed class LeaseTable
{
    private readonly Dictionary<long, OpenRequest> _byId = [];
    private readonly LinkedList<OpenRequest> _fresh = [];
    private readonly LinkedList<OpenRequest> _forSecondOpinion = [];

    public int Waiting => _fresh.Count + _forSecondOpinion.Count;

    public int Leased { get; private set; }

    public OpenRequest? NextFresh => _fresh.First?.Value;

    public OpenRequest? NextForSecondOpinion(SiloHealth? except) =>
        _forSecondOpinion.Count == 0 ? null : _forSecondOpinion.FirstOrDefault(open => open.Suspicion!.Value.Silo != except);

    public OpenRequest? Find(long id) => _byId.GetValueOrDefault(id);

    public void Add(EvaluationRequest request)
    {
        var open = _byId[request.Id] = new OpenRequest(request);
        open.Place = _fresh.AddLast(open);
    }

    public void Lease(OpenRequest open, SiloHealth silo)
    {
        Withhold(open);
        open.Holder = silo;
        silo.Leases.Add(open);
        Leased++;
    }

    /// <summary>Puts it first in line, since the swarm has waited longest for it.</summary>
    public void Requeue(OpenRequest open)
    {
        Withhold(open);
        open.Place = (open.Suspicion is null ? _fresh : _forSecondOpinion).AddFirst(open);
    }

    /// <summary>Takes it from its queue or its silo, and leaves it open.</summary>
    public void Withhold(OpenRequest open)
    {
        open.Place?.List!.Remove(open.Place);
        Leased -= open.Holder?.Leases.Remove(open) == true ? 1 : 0;
        (open.Place, open.Holder) = (null, null);
    }

    public void Close(OpenRequest open)
    {
        Withhold(open);
        open.Suspicion?.Silo.SuspectFailures.Remove(open);
        _byId.Remove(open.Request.Id);
    }
}
