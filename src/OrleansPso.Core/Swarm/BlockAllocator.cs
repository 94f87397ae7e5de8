using OrleansPso.Core.Results;
using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Swarm;

/// <summary>Gives each particle to the neighborhood of its block. The particles' own snapshots restore those, so it saves nothing.</summary>
internal sealed class BlockAllocator(SwarmSetup setup, ParticleTable particles) : Allocator
{
    private readonly int _statesAtOnce = SwarmLimits.ItemsAtOnce(setup.Space.Dimensions);
    private Blocks? _layout;
    private Block[] _blocks = [];
    private NeighborhoodSize[] _open = [];

    // For each particle, the blocks that hear of it, and its slot in each.
    private (Block Block, int Slot)[][] _listeners = [];

    public override IEnumerable<NeighborhoodSize> Open => _open;

    /// <summary>The topology only ever grows. Particles that no longer move stay in it, so that their bests still inform the others.</summary>
    public override void Resize(int size)
    {
        if (particles.Count > (_layout?.Particles ?? 0))
        {
            Divide();
        }

        _open = [.. Enumerable.Range(0, size).CountBy(particle => _layout!.BlockOf(particle)).Select(block => new NeighborhoodSize(_blocks[block.Key].Id, block.Value))];
    }

    public override NeighborhoodId Allot(int particle) => _blocks[_blocks.Length == 1 ? 0 : _layout!.BlockOf(particle)].Id;

    public override void Note(ParticleState accepted, in Outcome outcome, NeighborhoodId movedIn)
    {
        foreach (var (block, slot) in _listeners[accepted.Index])
        {
            block.Flag(slot);
        }
    }

    public override void Brief(Briefing briefing)
    {
        var block = _blocks[briefing.Neighborhood];
        if (block.IsLost)
        {
            (briefing.Origin, block.IsLost) = (TopologyNeighborhood.OriginFor(_layout!.Particles), false);
            for (var slot = 0; slot < block.Members.Length; slot++)
            {
                block.Flag(slot);
            }
        }

        while (briefing.States.Count < _statesAtOnce && block.TryTakeFlagged(out var particle))
        {
            if (particles[particle] is { ReportedBest: not null } state)
            {
                briefing.States.Add(state);
            }
        }

        briefing.IsComplete = !block.HasNews;
    }

    public override void Rewind(int neighborhood) => _blocks[neighborhood].IsLost = true;

    private void Divide()
    {
        var layout = _layout = setup.BlocksOf(particles.Count);
        Closed.AddRange(Enumerable.Range(layout.Count, Math.Max(0, _blocks.Length - layout.Count)));
        _blocks = [.. Enumerable.Range(0, layout.Count).Select(number => new Block(new(number, setup.Settings.Topology.Name), layout.MembersOf(number)))];
        var listeners = _blocks
            .SelectMany(block => block.Members.Select((particle, slot) => (particle, Place: (block, slot))))
            .ToLookup(each => each.particle, each => each.Place);
        _listeners = [.. Enumerable.Range(0, layout.Particles).Select(particle => listeners[particle].ToArray())];
    }

    /// <summary>Flags the members whose new states its neighborhood has yet to hear, each at most once.</summary>
    private sealed class Block(NeighborhoodId id, int[] members)
    {
        private readonly bool[] _isFlagged = new bool[members.Length];
        private readonly Stack<int> _flagged = new(members.Length);

        public NeighborhoodId Id => id;

        public int[] Members => members;

        public bool IsLost { get; set; } = true;

        public bool HasNews => _flagged.Count > 0;

        public void Flag(int slot)
        {
            if (!_isFlagged[slot])
            {
                _isFlagged[slot] = true;
                _flagged.Push(slot);
            }
        }

        public bool TryTakeFlagged(out int particle)
        {
            var found = _flagged.TryPop(out var slot);
            (_isFlagged[slot], particle) = (false, members[slot]);
            return found;
        }
    }
}
