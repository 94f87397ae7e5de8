using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Swarm.Topologies;

internal sealed class RingTopology(int neighbors) : LatticeTopology
{
    public const int DefaultNeighbors = 2;

    public static PartKind<Topology> Kind { get; } = new(
        "ring",
        "The closest particles by number, on a circle.",
        [new("neighbors", DefaultNeighbors, "How many in all, on both sides together.", IsWhole: true)],
        values => Ring((int)values[0]));

    internal override string Name => Kind.Name;

    public override int Degree => neighbors;

    internal override int Neighbors => neighbors;

    // +1, −1, +2, −2, …
    public override int Offset(int link, int particles) => link % 2 == 0 ? (link / 2) + 1 : -(link / 2) - 1;
}
