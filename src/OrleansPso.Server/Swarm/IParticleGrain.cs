using Orleans.Concurrency;

namespace OrleansPso.Server;

/// <summary>
/// One particle, keyed by its number and the run's id. Each call answers with its new state, or with null as <see cref="Turn"/> says.
/// A turn that restores comes with the state to go on from, which is null before the first move.
/// </summary>
[Alias("pso.particle")]
internal interface IParticleGrain : IGrainWithIntegerCompoundKey
{
    [Alias("move")]
    ValueTask<Parcel?> Move(Turn turn, Parcel? state, Parcel directive, Parcel guide);

    [Alias("accept")]
    ValueTask<Parcel?> Accept(Turn turn, Parcel? state, Answer answer);

    /// <summary>Deactivates the grain, unless a later coordinator uses it.</summary>
    [Alias("release"), OneWay]
    ValueTask Release(long epoch);
}

/// <summary>An <see cref="Outcome"/> on its way to a particle.</summary>
[GenerateSerializer, Immutable, Alias("pso.answer")]
internal readonly record struct Answer(double Value, double Violation, byte Kind, double[]? Constraints)
{
    public static Answer Of(Outcome outcome) => new(outcome.Fitness.Value, outcome.Fitness.Violation, (byte)outcome.Kind, outcome.Constraints);

    public Outcome ToOutcome() => new(new Fitness(Value, Violation), (OutcomeKind)Kind, Constraints);
}
