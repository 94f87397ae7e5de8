using Orleans.Concurrency;

namespace OrleansPso.Server.Protocol;

/// <summary>The bests that one district of particles listens to, keyed by the district's number and the run's id.</summary>
[Alias("pso.neighborhood")]
internal interface INeighborhoodGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>
    /// Takes in its members' new states, or all of them in a turn that restores, and answers with each mover's lBest,
    /// or with null as <see cref="Turn"/> says.
    /// </summary>
    [Alias("consult")]
    ValueTask<Guides?> Consult(Turn turn, [Immutable] SerializedValue[] states, SerializedValue parameters, [Immutable] int[] movers);

    /// <inheritdoc cref="IParticleGrain.Release"/>
    [Alias("release"), OneWay]
    ValueTask Release(long epoch);
}

[GenerateSerializer, Immutable, Alias("pso.guides")]
internal sealed record Guides(SerializedValue[] ByMover);
