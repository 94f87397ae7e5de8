using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.Spso2011;

/// <summary>Each particle informs three drawn at random, so each link exists with probability 1 − (1 − 1/S)³. Links last until redrawn.</summary>
internal sealed class LastingLinks : Topology
{
    /// <summary>The place among the adapted values of the iteration in which the links were drawn.</summary>
    public const int Drawn = 0;

    private const int Informed = 3;

    internal override string Name => RandomTopology.Kind.Name;

    internal override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        var particles = informants.Particles;
        var random = informants.RandomFor((long)parameters.Adapted[Drawn]);

        // The gaps between links are geometric. Drawing those takes a few draws in a swarm of any size.
        var logOfNoLink = Informed * Math.Log(1 - (1.0 / particles));
        for (var other = Gap(); other < particles && particles > 1; other += 1 + Gap())
        {
            informants.Add(other);
        }

        int Gap() => (int)(Math.Log(1 - random.NextDouble()) / logOfNoLink);
    }
}
