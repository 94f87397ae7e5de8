using System.Runtime.InteropServices;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm;

/// <summary>Finds lBest for one block of particles, by the topology. It is a pure function of what its members last reported.</summary>
internal sealed class TopologyNeighborhood : Neighborhood
{
    private const int Version = 1;

    private readonly SwarmSetup _setup;
    private readonly Snapshot _origin;
    private readonly MemberTable _members;
    private readonly Informants _informants;
    private readonly List<double[]> _allBests = [];
    private readonly bool _leaderIsEnough;

    public TopologyNeighborhood(SwarmSetup setup, int block, Snapshot origin)
    {
        using var reader = origin.Open(Version);
        var blocks = setup.BlocksOf(reader.ReadInt32());
        (_setup, _origin) = (setup, origin);
        _members = new MemberTable(blocks.MembersOf(block), setup.Settings.Topology.NeedsPositions ? setup.Space.Dimensions : 0);
        _informants = new Informants(_members, blocks.Particles, setup.Metric, setup.Seed);
        _leaderIsEnough = setup.Settings is { Topology: GlobalTopology, Flocking: null } && setup.Rule is not IFullyInformedRule;
    }

    /// <summary>Any block of a swarm of this size, before it has heard of its members.</summary>
    public static Snapshot OriginFor(int particles) => Snapshot.Of("block", Version, writer => writer.Write(particles));

    public override Snapshot Save() => _origin;

    public override void Consult(Briefing briefing, Advice advice)
    {
        foreach (var state in briefing.States)
        {
            _members.Update(state);
        }

        if (!briefing.IsComplete)
        {
            return;
        }

        var shared = _leaderIsEnough && _members.Leader is { } leader ? BestOf(leader) : default;
        foreach (ref readonly var mover in CollectionsMarshal.AsSpan(briefing.Movers))
        {
            if (_members[_members.SlotOf(mover.Particle)] is not { } self)
            {
                advice.Bests.Add(default);
            }
            else if (_leaderIsEnough)
            {
                // A copy would cost a write barrier for each null reference too.
                advice.Bests.Add(new(shared.Position, shared.Leader));
            }
            else
            {
                advice.Bests.Add(AskNeighbors(self, mover, briefing.Parameters, advice));
            }
        }
    }

    private static NeighborhoodBest BestOf(Member leader) => leader.BestFitness.IsFailed ? default : new(leader.Best, leader.Index);

    private NeighborhoodBest AskNeighbors(Member self, in Mover mover, StepParameters parameters, Advice advice)
    {
        var topology = _setup.Settings.Topology;
        _informants.Begin(self);
        topology.Choose(self.Index, parameters, _informants);
        _allBests.Clear();
        var leader = topology.IncludesSelf ? Hear(self, null) : null;
        foreach (var neighbor in _informants.Chosen)
        {
            leader = Hear(neighbor, leader);
        }

        var best = BestOf(leader ?? self);
        if (best.Position is not null && _setup.Settings.Flocking is { } flocking)
        {
            best = best with { Steering = advice.NewVector(self.Best.Length) };
            Steering.Compute(flocking, _setup.Metric, self, _informants.Chosen, best.Steering);
        }

        if (best.Position is not null && _setup.Rule is IFullyInformedRule rule)
        {
            best = best with { Proposal = advice.NewVector(self.Best.Length) };
            rule.ProposeVelocity(mover, parameters, _allBests, best.Proposal);
        }

        return best;
    }

    private Member? Hear(Member member, Member? leader)
    {
        if (member.BestFitness.IsFailed)
        {
            return leader;
        }

        _allBests.Add(member.Best);
        return member.Leads(leader) ? member : leader;
    }
}
