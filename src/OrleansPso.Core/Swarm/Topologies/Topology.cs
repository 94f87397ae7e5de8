using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso;

/// <summary>
/// Says whose bests a particle hears of, besides its own. Fewer neighbors spread news more slowly, and so explore for longer.
/// Distances are measured with every range scaled to 1.
/// </summary>
public abstract class Topology
{
    private protected Topology()
    {
    }

    /// <summary>Every particle hears of every other.</summary>
    public static Topology Global { get; } = new GlobalTopology();

    /// <summary>The four neighbors on a grid that wraps around.</summary>
    public static Topology VonNeumann { get; } = new VonNeumannTopology();

    /// <summary>As a problem file and a run's page call it.</summary>
    internal abstract string Name { get; }

    /// <summary>The number of neighbors asked for, which the swarm must be able to supply.</summary>
    internal virtual int Neighbors => 0;

    internal virtual bool NeedsPositions => false;

    /// <summary>Whether a particle may be its own leader while a neighbor has a best.</summary>
    internal virtual bool IncludesSelf => true;

    /// <summary>The closest particles by number, on a circle.</summary>
    /// <param name="neighbors">How many in all, on both sides together.</param>
    public static Topology Ring(int neighbors = RingTopology.DefaultNeighbors) => new RingTopology(CheckNeighbors(neighbors));

    /// <summary>The particles that are closest at the moment.</summary>
    /// <param name="neighbors">How many.</param>
    public static Topology Nearest(int neighbors = NearestTopology.DefaultNeighbors) => new NearestTopology(CheckNeighbors(neighbors));

    /// <summary>All particles within a distance.</summary>
    /// <param name="distance">In units of the variables' ranges.</param>
    public static Topology Radius(double distance)
    {
        Setting.Require(distance > 0 && double.IsFinite(distance), "swarm.topology.distance", $"must be a finite number above 0, but is {distance}");
        return new RadiusTopology(distance);
    }

    /// <summary>Other particles, drawn anew in every iteration.</summary>
    /// <param name="neighbors">How many.</param>
    public static Topology Random(int neighbors = RandomTopology.DefaultNeighbors) => new RandomTopology(CheckNeighbors(neighbors));

    /// <summary>Adds the particle's neighbors to <paramref name="informants"/>.</summary>
    internal abstract void Choose(int particle, StepParameters parameters, Informants informants);

    private static int CheckNeighbors(int neighbors) => (int)Setting.InRange("swarm.topology.neighbors", neighbors, 1, SwarmLimits.Particles - 1);
}
