using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>Neighbors at fixed offsets on the circle of particle numbers. Such links are local, so the swarm splits into blocks.</summary>
internal abstract class LatticeTopology : Topology
{
    /// <summary>The number of offsets.</summary>
    public abstract int Degree { get; }

    public int NeighborOf(int particle, int link, int particles) => (((particle + Offset(link, particles)) % particles) + particles) % particles;

    public abstract int Offset(int link, int particles);

    internal sealed override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        for (var link = 0; link < Degree; link++)
        {
            informants.Add(NeighborOf(particle, link, informants.Particles));
        }
    }
}
