using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

internal sealed class RadiusTopology(double distance) : Topology
{
    public static PartKind<Topology> Kind { get; } = new(
        "radius",
        "All particles within a distance.",
        [new("distance", null, "Measured with every range scaled to 1.")],
        values => Radius(values[0]));

    internal override string Name => Kind.Name;

    internal override bool NeedsPositions => true;

    internal override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        foreach (var other in informants.MeasureOthers())
        {
            if (other.Distance <= distance)
            {
                informants.Add(other.Particle);
            }
        }
    }
}
