namespace OrleansPso.Core.Coordination;

/// <summary>The particles whose points need an evaluation. A request is open until its result is recorded, and is taken once, oldest first.</summary>
internal sealed class RequestQueue
{
    private readonly ParticleQueue _waiting = new();

    // The id of each particle's open request, or 0, and whether it was taken.
    private (long Id, bool IsTaken)[] _requests = [];

    /// <summary>The id of the newest request. Ids count from 1 in the order of issue, so one seed gives an evaluation one id.</summary>
    public long LastId { get; set; }

    public int Taken { get; private set; }

    public int Open => Taken + _waiting.Count;

    public void Grow(int particles) => Array.Resize(ref _requests, particles);

    public long IdOf(int particle) => _requests[particle].Id;

    public void Issue(int particle, long id)
    {
        _requests[particle] = (id, false);
        _waiting.Add(particle);
    }

    public bool TryTake(out int particle)
    {
        if (_waiting.Count == 0)
        {
            particle = -1;
            return false;
        }

        particle = _waiting.Take();
        _requests[particle].IsTaken = true;
        Taken++;
        return true;
    }

    public void Close(int particle)
    {
        if (!_requests[particle].IsTaken)
        {
            throw new InvalidOperationException("A result was recorded for a particle whose request is not out.");
        }

        _requests[particle] = default;
        Taken--;
    }

    /// <summary>The particles with an open request, in the order of their issue, taken or not.</summary>
    public IEnumerable<int> InOrder() => Enumerable.Range(0, _requests.Length).Where(particle => IdOf(particle) > 0).OrderBy(IdOf);
}
