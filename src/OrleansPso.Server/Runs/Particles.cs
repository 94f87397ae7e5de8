using OrleansPso.Core.Results;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>A run's particle grains, as its coordinator calls them.</summary>
internal sealed class Particles(IGrainFactory grains, string runId, long epoch, SwarmSetup setup, CancellationToken cancellation)
{
    private readonly GrainLine<IParticleGrain>[] _lines =
        [.. Enumerable.Range(0, setup.Particles).Select(particle => new GrainLine<IParticleGrain>(grains.GetGrain<IParticleGrain>(particle, runId), epoch, cancellation))];

    public ValueTask<SerializedValue> MoveAsync(int particle, ParticleState? accepted, SerializedValue parameters, SerializedValue guide) =>
        _lines[particle].CallAsync(
            (accepted, parameters, guide),
            static (grain, turn, call) => grain.Move(turn, ToRestore(turn, call.accepted), call.parameters, call.guide));

    public ValueTask<SerializedValue> AcceptAsync(ParticleState moved, Outcome outcome) =>
        _lines[moved.Index].CallAsync(
            (moved, outcome),
            static (grain, turn, call) => grain.Accept(turn, ToRestore(turn, call.moved), Answer.Of(call.outcome)));

    public void Release()
    {
        foreach (var line in _lines)
        {
            line.Grain.Release(epoch).AsTask().Ignore();
        }
    }

    private static SerializedValue? ToRestore(Turn turn, ParticleState? state) => turn.Restores && state is not null ? SerializedValue.Of(state) : null;
}
