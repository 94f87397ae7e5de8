using OrleansPso.Core.Settings;
using OrleansPso.Core.Swarm.State;

namespace OrleansPso.Core.Swarm.Topologies;

internal sealed class GlobalTopology : Topology
{
    public static PartKind<Topology> Kind { get; } = new("global", "Every particle hears of every other.", [], _ => Global);

    internal override string Name => Kind.Name;

    internal override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        for (var other = 0; other < informants.Particles; other++)
        {
            informants.Add(other);
        }
    }
}
