using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm;

/// <summary>
/// Holds the bests that one district of particles listens to, and answers with lBest. It is a pure function of its members'
/// last accepted states, so it is never saved. A lattice has a district for each block of particles; other topologies have one.
/// </summary>
internal sealed class Neighborhood
{
    private const int SmallestBlock = 8;

    private readonly SwarmSetup _setup;
    private readonly MemberTable _members;
    private readonly Informants _informants;
    private readonly NeighborhoodBest _guide;
    private readonly bool _leaderIsEnough;

    public Neighborhood(SwarmSetup setup, int district)
    {
        _setup = setup;
        _members = new MemberTable(setup, MembersOf(setup, district));
        _informants = new Informants(setup, _members);
        _guide = new NeighborhoodBest { Steering = setup.Settings.Flocking is null ? [] : new double[setup.Space.Dimensions] };
        _leaderIsEnough = setup.Settings is { Topology: GlobalTopology, Flocking: null } && !setup.Rule.HearsEveryNeighbor;
    }

    public static int DistrictCount(SwarmSetup setup) => DistrictOf(setup, setup.Particles - 1) + 1;

    /// <summary>The district that guides a particle.</summary>
    public static int DistrictOf(SwarmSetup setup, int particle) => particle / BlockSize(setup);

    /// <summary>The particles whose states a district needs, ascending: its own block, and their neighbors.</summary>
    public static int[] MembersOf(SwarmSetup setup, int district)
    {
        var first = district * BlockSize(setup);
        var block = Enumerable.Range(first, Math.Min(BlockSize(setup), setup.Particles - first));
        return [.. block.SelectMany(particle => Linked(setup, particle, direction: 1)).Distinct().Order()];
    }

    /// <summary>The districts that a particle is a member of, ascending.</summary>
    public static int[] ListenersOf(SwarmSetup setup, int particle) =>
        [.. Linked(setup, particle, direction: -1).Select(listener => DistrictOf(setup, listener)).Distinct().Order()];

    /// <summary>Copies what it needs from a member's state.</summary>
    public void Update(ParticleState accepted) => _members.Update(accepted);

    /// <summary>The guide is valid until the next call of either method; clone it to keep it.</summary>
    public NeighborhoodBest GuideFor(int particle, StepParameters parameters)
    {
        if (_members[_members.SlotOf(particle)] is not { } self)
        {
            return new NeighborhoodBest();
        }

        var leader = _leaderIsEnough ? _members.Leader! : Consult(self, parameters);
        (_guide.Best, _guide.BestFitness, _guide.Leader) = (leader.Best, leader.BestFitness, leader.Index);
        return _guide;
    }

    // A block as wide as the neighborhood keeps the number of listeners to a particle constant.
    private static int BlockSize(SwarmSetup setup) =>
        setup.Settings.Topology is LatticeTopology lattice ? Math.Max(SmallestBlock, lattice.Degree) : setup.Particles;

    /// <summary>The particle, and on a lattice those it hears of (direction 1) or that hear of it (−1).</summary>
    private static IEnumerable<int> Linked(SwarmSetup setup, int particle, int direction)
    {
        yield return particle;
        for (var link = 0; setup.Settings.Topology is LatticeTopology lattice && link < lattice.Degree; link++)
        {
            yield return LatticeTopology.Wrap(particle + (direction * lattice.Offset(link, setup.Particles)), setup.Particles);
        }
    }

    /// <summary>Fills in the parts of the guide that take every neighbor, and returns the best of them.</summary>
    private Member Consult(Member self, StepParameters parameters)
    {
        var topology = _setup.Settings.Topology;
        _informants.Begin(self);
        topology.Choose(self.Index, parameters, _informants);
        if (_setup.Settings.Flocking is { } flocking)
        {
            Steering.Compute(flocking, _setup.Metric, self, _informants.Chosen, _guide.Steering);
        }

        _guide.AllBests.Clear();
        var leader = topology.IncludesSelf ? Hear(self, null) : null;
        foreach (var neighbor in _informants.Chosen)
        {
            leader = Hear(neighbor, leader);
        }

        return leader ?? self;
    }

    private Member? Hear(Member member, Member? leader)
    {
        if (member.BestFitness.IsFailed)
        {
            return leader;
        }

        if (_setup.Rule.HearsEveryNeighbor)
        {
            _guide.AllBests.Add(member.Best);
        }

        return member.Leads(leader) ? member : leader;
    }
}
