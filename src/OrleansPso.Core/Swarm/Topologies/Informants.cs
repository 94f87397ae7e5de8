using System.Runtime.InteropServices;
using OrleansPso.Core.Numerics;
using OrleansPso.Core.Space;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>Collects the neighbors that a <see cref="Topology"/> chooses for one particle, and is then reused for the next.</summary>
internal sealed class Informants(MemberTable members, int particles, NormalizedMetric metric, long seed)
{
    private static readonly Comparer<(double, int)> FurthestFirst = Comparer<(double, int)>.Create((one, other) => other.CompareTo(one));

    private readonly List<Member> _chosen = new(members.Count);
    private readonly PriorityQueue<int, (double Distance, int Particle)> _nearest = new(FurthestFirst);

    // A slot is chosen if it bears the present round's number, so nothing needs clearing between particles.
    private readonly long[] _rounds = new long[members.Count];
    private long _round;
    private Member _self = null!;
    private (double Distance, int Particle)[]? _others;

    /// <summary>The size of the swarm.</summary>
    public int Particles => particles;

    /// <summary>The neighbors that have a state, without the particle itself.</summary>
    public ReadOnlySpan<Member> Chosen => CollectionsMarshal.AsSpan(_chosen);

    /// <summary>The stream from which the particle's links are drawn in an iteration.</summary>
    public RandomStream RandomFor(long iteration) => new(seed, _self.Index, iteration, Purpose.Links);

    public void Begin(Member self)
    {
        _self = self;
        _chosen.Clear();
        _rounds[members.SlotOf(self.Index)] = ++_round;
    }

    /// <summary>False if the particle is in the neighborhood already.</summary>
    public bool Add(int particle)
    {
        var slot = members.SlotOf(particle);
        if (_rounds[slot] == _round)
        {
            return false;
        }

        _rounds[slot] = _round;
        if (members[slot] is { } member)
        {
            _chosen.Add(member);
        }

        return true;
    }

    /// <summary>The scaled distance to every other particle, for a topology that <see cref="Topology.NeedsPositions"/>.</summary>
    public Span<(double Distance, int Particle)> MeasureOthers()
    {
        _others ??= new (double, int)[members.Count];
        var (count, from) = (0, _self.Position);
        for (var slot = 0; slot < members.Count; slot++)
        {
            if (members[slot] is { } other && other != _self)
            {
                _others[count++] = (metric.Distance(from, members.PositionAt(slot)), members.ParticleAt(slot));
            }
        }

        return _others.AsSpan(0, count);
    }

    /// <summary>The nearest others, the nearest first, with ties to the lower number. A heap of that many spares sorting them all.</summary>
    public ReadOnlySpan<(double Distance, int Particle)> FindNearest(int count)
    {
        var others = MeasureOthers();
        var reach = double.PositiveInfinity;
        foreach (var other in others)
        {
            if (_nearest.Count < count)
            {
                _nearest.Enqueue(other.Particle, other);
            }
            else if (other.Distance < reach)
            {
                _nearest.EnqueueDequeue(other.Particle, other);
                _nearest.TryPeek(out _, out var furthest);
                reach = furthest.Distance;
            }
        }

        var nearest = others[.._nearest.Count];
        for (var place = nearest.Length - 1; place >= 0; place--)
        {
            _nearest.TryDequeue(out _, out nearest[place]);
        }

        return nearest;
    }
}
