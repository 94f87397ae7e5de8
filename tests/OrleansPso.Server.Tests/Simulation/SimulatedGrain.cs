using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>A particle or a neighborhood without Orleans, which may be lost before any call.</summary>
internal sealed class SimulatedGrain(SwarmSetup setup, Func<bool> isLost) : IParticleGrain, INeighborhoodGrain
{
    private CallNumber _last;
    private Particle _particle;
    private Neighborhood? _neighborhood;

    public ValueTask KeepAlive() => default;

    public ValueTask Release(long epoch) => default;

    public ValueTask<SerializedValue> Move(CallNumber call, SerializedValue order) => Answer(call, () =>
    {
        var (mover, parameters, best) = order.Open(MoveOrder.Read);
        _particle = call.Restores ? new Particle(setup, mover.Particle, mover.State?.Clone()) : _particle;
        _particle.Move(mover, parameters, best);
        return _particle.State.Clone();
    });

    public ValueTask<SerializedValue> Accept(CallNumber call, SerializedValue order) => Answer(call, () =>
    {
        var (outcome, state) = order.Open(AcceptOrder.Read);
        _particle = call.Restores ? new Particle(setup, state!.Clone()) : _particle;
        _particle.Accept(outcome);
        return _particle.State.Clone();
    });

    public ValueTask<SerializedValue> Consult(CallNumber call, SerializedValue briefing) => Answer(call, () =>
    {
        var (news, advice) = (briefing.Open(Briefing.Read), new Advice());
        _neighborhood = news.Origin is { } origin ? setup.OpenNeighborhood(news.Neighborhood, origin) : _neighborhood!;
        _neighborhood.Consult(news, advice);
        advice.Snapshot = advice is { HasLearned: true, IsFinished: false } ? _neighborhood.Save() : null;
        return advice;
    });

    private ValueTask<SerializedValue> Answer(CallNumber call, Func<IWritable> work)
    {
        _last = isLost() ? default : _last;
        _last = call.Follows(_last) ? call : throw new OrleansException("The grain has lost its state.");
        return new(SerializedValue.Of(work()));
    }
}
