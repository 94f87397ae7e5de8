using OrleansPso.Core.Results;
using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;

namespace OrleansPso.Core.Coordination;

/// <summary>What the cache makes of a point that a particle wants evaluated.</summary>
internal enum Claim
{
    /// <summary>The point is new, and the particle holds its request.</summary>
    Holder,

    /// <summary>Another particle holds its request.</summary>
    Twin,

    /// <summary>It has been evaluated.</summary>
    Known,
}

/// <summary>Knows every point that has been evaluated, and every one that has a request, so that none is evaluated twice.</summary>
internal sealed class PointCache(SwarmSetup setup)
{
    public const int None = -1;

    // Room is set aside for the whole budget, up to 2 MB, since growing the table is most of its cost.
    private const int MostExpected = 1 << 18;

    // The entry whose request each particle holds.
    private int[] _held = [];

    // The particles that wait for one point form a chain, from the holder through its twins.
    private int[] _nextTwin = [];

    // No fitness is NaN, so that marks an entry that waits for its result. Its violation is then the holder's number.
    private FingerprintTable<Fitness> _table = new(ExpectedPoints(setup));

    public void Grow(int particles)
    {
        _held = [.. _held, .. Enumerable.Repeat(None, particles - _held.Length)];
        Array.Resize(ref _nextTwin, particles);
    }

    /// <summary>Leaves a point that has a request to wait for its own result.</summary>
    public void Remember(Fingerprint point, Fitness fitness)
    {
        var entry = _table.FindOrAdd(point, out var added);
        if (added)
        {
            _table[entry].Value = fitness;
        }
    }

    /// <summary>As <see cref="Remember"/>, but it replaces a failure too.</summary>
    public void Correct(Fingerprint point, Fitness fitness)
    {
        var entry = _table.FindOrAdd(point, out var added);
        if (added || !double.IsNaN(_table[entry].Value.Value))
        {
            _table[entry].Value = fitness;
        }
    }

    /// <summary>Keeps only the points that have a request.</summary>
    public void Forget()
    {
        var kept = new FingerprintTable<Fitness>(setup.Particles);
        foreach (ref var entry in _held.AsSpan())
        {
            if (entry != None)
            {
                var waiting = _table[entry];
                entry = kept.FindOrAdd(waiting.Key, out _);
                kept[entry] = waiting;
            }
        }

        _table = kept;
    }

    public void Prefetch(Fingerprint point) => _table.Prefetch(point);

    /// <summary><paramref name="fitness"/> is that of a <see cref="Claim.Known"/> point.</summary>
    public Claim ClaimFor(int particle, Fingerprint point, out Fitness fitness)
    {
        var entry = _table.FindOrAdd(point, out var added);
        ref var stored = ref _table[entry].Value;
        fitness = added ? default : stored;
        if (added)
        {
            (stored, _held[particle], _nextTwin[particle]) = (new Fitness(double.NaN, particle), entry, None);
            return Claim.Holder;
        }

        if (!double.IsNaN(fitness.Value))
        {
            return Claim.Known;
        }

        var holder = (int)fitness.Violation;
        (_nextTwin[particle], _nextTwin[holder]) = (_nextTwin[holder], particle);
        return Claim.Twin;
    }

    /// <summary>Stores the result of the point that a particle held the request for.</summary>
    public void Settle(int holder, Fitness fitness)
    {
        _table[_held[holder]].Value = fitness;
        _held[holder] = None;
    }

    /// <summary>The next particle that waits for the same point, or <see cref="None"/>.</summary>
    public int TwinAfter(int particle) => _nextTwin[particle];

    private static int ExpectedPoints(SwarmSetup setup) =>
        (int)Math.Min(setup.Stop.Evaluations ?? ((setup.Stop.Iterations ?? 1.0) * setup.Particles), MostExpected);
}
