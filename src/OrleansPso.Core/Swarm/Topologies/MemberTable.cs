using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>The particles that one block hears of. A member is null until its first state arrives.</summary>
/// <param name="particles">Their numbers, ascending.</param>
/// <param name="measured">The number of dimensions if distances between members are measured, and otherwise 0.</param>
internal sealed class MemberTable(int[] particles, int measured)
{
    // Side by side, so that measuring the distance to every member reads memory in order.
    private readonly double[] _positions = new double[particles.Length * measured];

    private readonly Member?[] _members = new Member?[particles.Length];
    private readonly bool _hasNoGaps = particles[^1] == particles.Length - 1;
    private Member? _leader;

    public int Count => _members.Length;

    /// <summary>The best member. It is looked for only after the last one has given up its best.</summary>
    public Member? Leader => _leader ??= _members.Aggregate((leader, member) => member?.Leads(leader) == true ? member : leader);

    public Member? this[int slot] => _members[slot];

    public int SlotOf(int particle) => _hasNoGaps ? particle : Array.BinarySearch(particles, particle);

    public int ParticleAt(int slot) => particles[slot];

    public ReadOnlySpan<double> PositionAt(int slot) => _positions.AsSpan(slot * measured, measured);

    public void Update(ParticleState state)
    {
        var slot = SlotOf(state.Index);
        var member = _members[slot] ??= new Member(state);
        if (measured > 0)
        {
            state.ReportedPosition.CopyTo(_positions, slot * measured);
        }

        var before = member.BestFitness;
        member.Update(state);
        if (member == _leader && before.IsBetterThan(member.BestFitness))
        {
            _leader = null;
        }
        else if (_leader is not null && member.Leads(_leader))
        {
            _leader = member;
        }
    }
}
