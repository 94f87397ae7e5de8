using OrleansPso.Core.Coordination;
using OrleansPso.Core.Swarm;
using OrleansPso.Core.Swarm.State;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>Drives the loop of Core's <see cref="Coordinator"/> through the particle and neighborhood grains.</summary>
internal sealed class SwarmStepper(SwarmSetup setup, Coordinator coordinator, Particles particles, Neighborhoods neighborhoods, StoredCache cache)
{
    // Far more calls at once only make each wait longer, toward its timeout.
    private const int CallsAtOnce = 512;

    /// <summary>Steps on until the swarm waits for evaluations, or has stopped.</summary>
    public async Task SettleAsync()
    {
        while (coordinator.Stopped is null)
        {
            await MoveAsync(coordinator.Movers.ToArray());
            coordinator.Admit();
            if (!coordinator.HasWave)
            {
                return;
            }

            await AcceptAsync(coordinator.TakeWave().ToArray());
            if (setup.MovesAreCostly)
            {
                await Task.Run(coordinator.Advance);
            }
            else
            {
                coordinator.Advance();
            }
        }
    }

    public void ReleaseGrains()
    {
        particles.Release();
        neighborhoods.Release();
    }

    private static async Task<SerializedValue[]> CallEachAsync(int count, Func<int, ValueTask<SerializedValue>> call)
    {
        var answers = new SerializedValue[count];
        for (var first = 0; first < count; first += CallsAtOnce)
        {
            var calls = new Task<SerializedValue>[Math.Min(CallsAtOnce, count - first)];
            for (var i = 0; i < calls.Length; i++)
            {
                calls[i] = call(first + i).AsTask();
            }

            (await Task.WhenAll(calls)).CopyTo(answers, first);
        }

        return answers;
    }

    private async Task MoveAsync(int[] movers)
    {
        if (movers.Length == 0)
        {
            return;
        }

        var parameters = SerializedValue.Of(coordinator.StepParameters.Clone());
        var guides = await neighborhoods.ConsultAsync(movers, parameters);
        var answers = await CallEachAsync(movers.Length, i => particles.MoveAsync(movers[i], coordinator.AcceptedState(movers[i]), parameters, guides[i]));
        var moved = Array.ConvertAll(answers, answer => answer.AsState());
        Array.ForEach(moved, coordinator.Moved);
        await cache.RecallAsync(moved);
    }

    private async Task AcceptAsync(int[] wave)
    {
        var accepted = await CallEachAsync(wave.Length, i => particles.AcceptAsync(coordinator.MovedState(wave[i])!, coordinator.OutcomeOf(wave[i])));
        for (var i = 0; i < wave.Length; i++)
        {
            neighborhoods.Tell(wave[i], accepted[i]);
            coordinator.Accepted(accepted[i].AsState());
        }
    }
}
