using OrleansPso.Core.Numerics;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Core.Swarm.Topologies;

namespace OrleansPso.Core.Methods.Spso2011;

/// <summary>Each particle informs three drawn at random, so each link exists with probability 1 − (1 − 1/S)³. Links last until redrawn.</summary>
internal sealed class LastingLinks : Topology
{
    private const int Informed = 3;

    internal override void Choose(int particle, StepParameters parameters, Informants informants)
    {
        var particles = informants.Setup.Particles;
        var random = informants.Setup.RandomFor(particle, parameters.LinksDrawn, Purpose.Links);

        // The gaps between links are geometric. Drawing those takes a few draws in a swarm of any size.
        var logOfNoLink = Informed * Math.Log(1 - (1.0 / particles));
        for (var other = Gap(); other < particles && particles > 1; other += 1 + Gap())
        {
            informants.Add(other);
        }

        int Gap() => (int)(Math.Log(1 - random.NextDouble()) / logOfNoLink);
    }
}
