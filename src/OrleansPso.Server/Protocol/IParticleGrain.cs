using Orleans.Concurrency;
using OrleansPso.Core.Results;

namespace OrleansPso.Server.Protocol;

/// <summary>
/// One particle, keyed by its number and the run's id. Each call answers with its new state, or with null as <see cref="Turn"/> says.
/// A turn that restores comes with the state to go on from, which is null before the first move.
/// </summary>
[Alias("pso.particle")]
internal interface IParticleGrain : IGrainWithIntegerCompoundKey
{
    [Alias("move")]
    ValueTask<SerializedValue?> Move(Turn turn, SerializedValue? state, SerializedValue parameters, SerializedValue guide);

    [Alias("accept")]
    ValueTask<SerializedValue?> Accept(Turn turn, SerializedValue? state, Answer answer);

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
