using Microsoft.Extensions.Logging;
using OrleansPso.Core.Coordination;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.Messages;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>A swarm whose particles and neighborhoods are grains, on any silo.</summary>
internal sealed partial class GrainSwarm(RunContext run, Coordinator coordinator, StoredCache cache) : ISwarmHost
{
    private readonly GrainCalls<IParticleGrain> _particles = new($"A call to a particle of '{run.Record.Name}'", run);
    private readonly GrainCalls<INeighborhoodGrain> _neighborhoods = new($"A call to a neighborhood of '{run.Record.Name}'", run);

    private SwarmSetup Setup => run.Problem.Setup;

    public async ValueTask ConsultAsync(List<Consultation> consultations) => await Task.WhenAll(consultations.Select(ConsultAsync));

    public async ValueTask MoveAsync(List<Consultation> advised)
    {
        var parameters = coordinator.Parameters.Clone();
        var moved = await Task.WhenAll(advised.SelectMany(consultation => consultation.Movers.Select(
            (mover, i) => MoveAsync(new MoveOrder(mover, parameters, consultation.Advice.Bests[i]), consultation.Neighborhood))));
        await cache.RecallAsync(moved);
    }

    public async ValueTask AcceptAsync(ReadOnlyMemory<int> particles)
    {
        foreach (var answer in await Task.WhenAll(particles.ToArray().Select(AcceptAsync)))
        {
            var state = answer.Open(ParticleState.Read);
            coordinator.Accepted(state);
            if (state.Index >= coordinator.Size)
            {
                _particles.Release(state.Index);
            }
        }
    }

    public ValueTask AdvanceAsync()
    {
        if (Setup.ComparesManyPairs(coordinator.Size))
        {
            return new(run.Threads.RunAsync(coordinator.Advance));
        }

        coordinator.Advance();
        return default;
    }

    public void Close(int neighborhood) => _neighborhoods.Release(neighborhood);

    public void KeepAlive()
    {
        _particles.KeepAlive(Enumerable.Range(0, coordinator.Size));
        _neighborhoods.KeepAlive(coordinator.Allocator.Open.Select(open => open.Neighborhood.Number));
    }

    public void ReleaseAll()
    {
        _particles.ReleaseAll();
        _neighborhoods.ReleaseAll();
    }

    [LoggerMessage(Level = LogLevel.Information, Message = "Restored neighborhood {Number} ({Kind}) of run '{Run}', which was lost.")]
    private static partial void LogRestored(ILogger logger, int number, string kind, string run);

    private async Task ConsultAsync(Consultation consultation)
    {
        var isComplete = false;
        var wasLost = false;
        while (!isComplete)
        {
            var tries = 0;
            var answer = await _neighborhoods.CallAsync(consultation.Neighborhood.Number, mustRestore =>
            {
                if (mustRestore)
                {
                    consultation.Rewind();
                }

                var briefing = consultation.NextBriefing().Clone(withMoverStates: Setup.Rule.TakesProposals);
                isComplete = briefing.IsComplete;
                wasLost = wasLost || tries++ > 0;
                return ((grain, call) => grain.Consult(call, SerializedValue.Of(briefing)), Restores: briefing.Origin is not null);
            });
            consultation.Advice = answer.Open(Advice.Read);
        }

        if (wasLost)
        {
            LogRestored(run.Logger, consultation.Neighborhood.Number, consultation.Neighborhood.Kind, run.Record.Name);
        }
    }

    private async Task<ParticleState> MoveAsync(MoveOrder order, NeighborhoodId neighborhood)
    {
        var answer = await _particles.CallAsync(order.Mover.Particle, mustRestore => (Move, mustRestore));
        var state = answer.Open(ParticleState.Read);
        coordinator.Moved(state, neighborhood);
        return state;

        ValueTask<SerializedValue> Move(IParticleGrain grain, CallNumber call) =>
            grain.Move(call, SerializedValue.Of(call.Restores ? order : order with { Mover = order.Mover with { State = null } }));
    }

    private Task<SerializedValue> AcceptAsync(int particle)
    {
        return _particles.CallAsync(particle, mustRestore => (Accept, mustRestore)).AsTask();

        ValueTask<SerializedValue> Accept(IParticleGrain grain, CallNumber call) =>
            grain.Accept(call, SerializedValue.Of(new AcceptOrder(coordinator.OutcomeOf(particle).WithoutResiduals(), call.Restores ? coordinator.Particles[particle] : null)));
    }
}
