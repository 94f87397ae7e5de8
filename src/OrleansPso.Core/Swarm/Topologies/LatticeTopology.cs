using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

/// <summary>Neighbors at fixed offsets on the circle of particle numbers. Such links are local, so the swarm splits into districts.</summary>
internal abstract class LatticeTopology : Topology
{
    /// <summary>The number of offsets.</summary>
    public abstract int Degree { get; }

    public static int Wrap(int particle, int particles) => ((particle % particles) + particles) % particles;

    public abstract int Offset(int link, int particles);

    internal sealed override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        var particles = informants.Setup.Particles;
        for (var link = 0; link < Degree; link++)
        {
            informants.Add(Wrap(particle + Offset(link, particles), particles));
        }
    }
}
