using Orleans.Placement;
using OrleansPso.Client;
using OrleansPso.Core.Swarm;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Grains;

/// <summary>Holds a particle's position, velocity and pBest, and moves it.</summary>
/// <remarks>Placed at random, because the default placement would leave a burst of new particles on the coordinator's silo.</remarks>
[GrainType("pso.particle"), RandomPlacement]
internal sealed class ParticleGrain(PsoClient runs) : SwarmGrain(runs), IParticleGrain
{
    private Particle? _particle;

    public async ValueTask<SerializedValue?> Move(Turn turn, SerializedValue? state, SerializedValue parameters, SerializedValue guide)
    {
        if (!await TakeAsync(turn))
        {
            return null;
        }

        var particle = Current(turn, state);
        if (Setup.MovesAreCostly)
        {
            await MoveOffSchedulerAsync(particle, parameters, guide);
        }
        else
        {
            particle.Move(parameters.AsDirective(), guide.AsGuide());
        }

        return SerializedValue.Of(particle.State.Clone());
    }

    public async ValueTask<SerializedValue?> Accept(Turn turn, SerializedValue? state, Answer answer)
    {
        if (!await TakeAsync(turn))
        {
            return null;
        }

        var particle = Current(turn, state);
        particle.Accept(answer.ToOutcome());
        return SerializedValue.Of(particle.State.Clone());
    }

    private static Task MoveOffSchedulerAsync(Particle particle, SerializedValue parameters, SerializedValue guide) =>
        Task.Run(() => particle.Move(parameters.AsDirective(), guide.AsGuide()));

    private Particle Current(Turn turn, SerializedValue? state) =>
        !turn.Restores ? _particle! : _particle = state is null ? new Particle(Setup, Number) : new Particle(Setup, state.AsState().Clone());
}
