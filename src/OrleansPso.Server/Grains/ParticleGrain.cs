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
    private Particle _particle;

    public ValueTask<SerializedValue> Move(CallNumber call, SerializedValue order) => AnswerAsync(call, () =>
    {
        var (mover, parameters, best) = order.Open(MoveOrder.Read);
        _particle = call.Restores ? new Particle(Setup, mover.Particle, mover.State?.Clone()) : _particle;
        _particle.Move(mover, parameters, best);
        return new(_particle.State.Clone());
    });

    public ValueTask<SerializedValue> Accept(CallNumber call, SerializedValue order) => AnswerAsync(call, () =>
    {
        var (outcome, state) = order.Open(AcceptOrder.Read);
        _particle = call.Restores ? new Particle(Setup, state!.Clone()) : _particle;
        _particle.Accept(outcome);
        return new(_particle.State.Clone());
    });
}
