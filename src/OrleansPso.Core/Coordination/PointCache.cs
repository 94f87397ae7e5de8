using System.Runtime.InteropServices;

namespace OrleansPso;

/// <summary>Knows every point that has been evaluated, and every one that has a ticket, so that none is evaluated twice.</summary>
internal sealed class PointCache(int particles)
{
    public const int None = -1;

    private readonly Dictionary<Fingerprint, Fitness> _known = [];

    // The particles that wait for one point form a chain, from the holder of its ticket through its twins.
    private readonly Dictionary<Fingerprint, int> _holders = new(particles);
    private readonly int[] _nextTwin = new int[particles];
    private readonly Fingerprint[] _held = new Fingerprint[particles];

    public bool TryGet(Fingerprint point, out Fitness fitness) => _known.TryGetValue(point, out fitness);

    public void Remember(Fingerprint point, Fitness fitness) => _known[point] = fitness;

    public void Forget() => _known.Clear();

    /// <summary>True if the particle is the first to want the point, and so gets the ticket; otherwise it becomes a twin.</summary>
    public bool Claim(Fingerprint point, int particle)
    {
        ref var holder = ref CollectionsMarshal.GetValueRefOrAddDefault(_holders, point, out var isClaimed);
        if (isClaimed)
        {
            (_nextTwin[particle], _nextTwin[holder]) = (_nextTwin[holder], particle);
            return false;
        }

        (holder, _held[particle], _nextTwin[particle]) = (particle, point, None);
        return true;
    }

    /// <summary>Stores the result of the point that a particle held the ticket for.</summary>
    public void Settle(int holder, Fitness fitness)
    {
        _holders.Remove(_held[holder]);
        Remember(_held[holder], fitness);
    }

    /// <summary>The next particle that waits for the same point, or <see cref="None"/>.</summary>
    public int TwinAfter(int particle) => _nextTwin[particle];
}
