using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>The members of one district, by particle number. A member is null until its first state arrives.</summary>
internal sealed class MemberTable(SwarmSetup setup, int[] particles)
{
    private readonly Member?[] _members = new Member?[particles.Length];
    private readonly bool _isWholeSwarm = particles.Length == setup.Particles;
    private Member? _leader;

    public int Count => _members.Length;

    /// <summary>The best member. It is looked for only after the last one has given up its best.</summary>
    public Member? Leader => _leader ??= _members.Aggregate((leader, member) => member?.Leads(leader) == true ? member : leader);

    public Member? this[int slot] => _members[slot];

    public int SlotOf(int particle) => _isWholeSwarm ? particle : Array.BinarySearch(particles, particle);

    public void Update(ParticleState state)
    {
        var member = _members[SlotOf(state.Index)] ??=
            new Member(state.Index, setup.Space.Dimensions, setup.Settings.Topology.NeedsPositions || setup.Settings.Flocking is not null);
        if (member == _leader && member.BestFitness.IsBetterThan(state.BestFitness))
        {
            _leader = null;
        }

        member.Update(state);
        if (_leader is not null && member.Leads(_leader))
        {
            _leader = member;
        }
    }
}
