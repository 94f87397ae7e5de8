using Orleans.Placement;
using OrleansPso.Client;

namespace OrleansPso.Server;

/// <summary>Holds a particle's position, velocity and pBest, and moves it.</summary>
/// <remarks>Placed at random, because the default placement would leave a burst of new particles on the coordinator's silo.</remarks>
[GrainType("pso.particle"), RandomPlacement]
internal sealed class ParticleGrain(PsoClient runs) : SwarmGrain(runs), IParticleGrain
{
    private Particle? _particle;

    public async ValueTask<Parcel?> Move(Turn turn, Parcel? state, Parcel directive, Parcel guide)
    {
        if (!await TakeAsync(turn))
        {
            return null;
        }

        var particle = Current(turn, state);
        if (Setup.MovesAreCostly)
        {
            await MoveOffSchedulerAsync(particle, directive, guide);
        }
        else
        {
            particle.Move(directive.AsDirective(), guide.AsGuide());
        }

        return Parcel.Of(particle.State.Clone());
    }

    public async ValueTask<Parcel?> Accept(Turn turn, Parcel? state, Answer answer)
    {
        if (!await TakeAsync(turn))
        {
            return null;
        }

        var particle = Current(turn, state);
        particle.Accept(answer.ToOutcome());
        return Parcel.Of(particle.State.Clone());
    }

    private static Task MoveOffSchedulerAsync(Particle particle, Parcel directive, Parcel guide) =>
        Task.Run(() => particle.Move(directive.AsDirective(), guide.AsGuide()));

    private Particle Current(Turn turn, Parcel? state) =>
        !turn.Restores ? _particle! : _particle = state is null ? new Particle(Setup, Number) : new Particle(Setup, state.AsState().Clone());
}
