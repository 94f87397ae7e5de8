using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>Where each of a run's requests is: waiting, leased to a silo, withheld, or finished.</summary>
internal sealed class LeaseTable
{
    private readonly Dictionary<long, OpenRequest> _byId = [];
    private readonly LinkedList<OpenRequest> _waiting = [];
    private List<SlotResult> _finished = [];

    public int Waiting => _waiting.Count;

    public int Leased { get; private set; }

    public IEnumerable<OpenRequest> Open => _byId.Values;

    public IReadOnlyList<SlotResult> Finished => _finished;

    /// <summary>The first in line that has not failed on a silo, or on any if that is null.</summary>
    public OpenRequest? Next(SiloHealth? notFailedOn)
    {
        var place = _waiting.First;
        while (notFailedOn is not null && place?.Value.FailedOn == notFailedOn)
        {
            place = place.Next;
        }

        return place?.Value;
    }

    public OpenRequest? Find(long id) => _byId.GetValueOrDefault(id);

    public void Add(EvaluationRequest request)
    {
        var open = _byId[request.Id] = new OpenRequest(request);
        open.Place = _waiting.AddLast(open);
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
        open.Place = _waiting.AddFirst(open);
    }

    /// <summary>Takes it from the queue or its silo, and leaves it open.</summary>
    public void Withhold(OpenRequest open)
    {
        open.Place?.List!.Remove(open.Place);
        Leased -= open.Holder?.Leases.Remove(open) == true ? 1 : 0;
        (open.Place, open.Holder) = (null, null);
    }

    public void Remove(OpenRequest open)
    {
        Withhold(open);
        _byId.Remove(open.Request.Id);
    }

    public void Finish(OpenRequest open, SlotResult result)
    {
        Remove(open);
        _finished.Add(result);
    }

    /// <summary>The results that count, each given once.</summary>
    public List<SlotResult> TakeFinished()
    {
        var finished = _finished;
        _finished = [];
        return finished;
    }
}

/// <summary>A request without a result that counts.</summary>
internal sealed class OpenRequest(EvaluationRequest request)
{
    public EvaluationRequest Request => request;

    public SiloHealth? Holder { get; set; }

    /// <summary>Its place in the queue while it waits for a slot.</summary>
    public LinkedListNode<OpenRequest>? Place { get; set; }

    /// <summary>The silo whose failure another is to confirm.</summary>
    public SiloHealth? FailedOn { get; set; }

    public bool IsWithheld => Holder is null && Place is null;
}
