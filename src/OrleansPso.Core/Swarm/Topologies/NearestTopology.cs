using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

internal sealed class NearestTopology(int neighbors) : Topology
{
    public const int DefaultNeighbors = 2;

    public static PartKind<Topology> Kind { get; } = new(
        "nearest",
        "The particles that are closest at the moment.",
        [new("neighbors", DefaultNeighbors, "How many.", IsWhole: true)],
        values => Nearest((int)values[0]));

    internal override string Name => Kind.Name;

    internal override int Neighbors => neighbors;

    internal override bool NeedsPositions => true;

    internal override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        foreach (var (_, other) in informants.FindNearest(neighbors))
        {
            informants.Add(other);
        }
    }
}
