using OrleansPso.Core.Settings;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>Each row of the grid runs on into the next, which gives four neighbors in a swarm of any size, prime ones too.</summary>
internal sealed class VonNeumannTopology : LatticeTopology
{
    public static PartKind<Topology> Kind { get; } = new("von-neumann", "The four neighbors on a grid that wraps around.", [], _ => VonNeumann);

    internal override string Name => Kind.Name;

    public override int Degree => 4;

    public override int Offset(int link, int particles)
    {
        var stride = link < 2 ? 1 : (int)Math.Round(Math.Sqrt(particles));
        return link % 2 == 0 ? stride : -stride;
    }
}
