using System.Runtime.InteropServices;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>Collects the neighbors that a <see cref="Topology"/> chooses for one particle, and is then reused for the next.</summary>
internal sealed class Informants(SwarmSetup setup, MemberTable members)
{
    private readonly List<Member> _chosen = new(members.Count);

    // A slot is chosen if it bears the present round's number, so nothing needs clearing between particles.
    private readonly long[] _rounds = new long[members.Count];
    private long _round;
    private Member _self = null!;
    private (double Distance, int Particle)[]? _others;

    public SwarmSetup Setup => setup;

    /// <summary>The neighbors that have a state, without the particle itself.</summary>
    public ReadOnlySpan<Member> Chosen => CollectionsMarshal.AsSpan(_chosen);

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
        var count = 0;
        for (var slot = 0; slot < members.Count; slot++)
        {
            if (members[slot] is { } other && other != _self)
            {
                _others[count++] = (setup.Metric.Distance(_self.Position, other.Position), other.Index);
            }
        }

        return _others.AsSpan(0, count);
    }
}
