using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using OrleansPso.Client;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Runs;
using OrleansPso.Server.Scheduling;
using OrleansPso.Server.Slots;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

/// <summary>Makes a real coordinator whose grains and clock are simulated.</summary>
internal static class SimulatedSession
{
    private static readonly PsoMetrics Metrics = new(new ServiceCollection().AddMetrics().BuildServiceProvider().GetRequiredService<IMeterFactory>());

    public static RunSession Create(RunRecord claimed, PsoClient client, ISiloDirectory silos, DedicatedThreads threads, SimulatedTime time, Func<bool> losesGrain)
    {
        // The client keeps it, so the session need not wait for the store while the clock runs on.
        var problem = UnreliableStore.Wait(() => client.ReadProblemAsync(claimed.Id));
        var grains = new Dictionary<(Type, object?), SimulatedGrain>();
        var factory = Intercepted.As<IGrainFactory>((method, arguments) => GrainOf((method.ReturnType, arguments[0])));
        return new RunSession(claimed, client, factory, silos, threads, Metrics, time.Clock, NullLogger<RunSession>.Instance);

        SimulatedGrain GrainOf((Type, object?) key)
        {
            if (!grains.TryGetValue(key, out var grain))
            {
                grain = new(problem.Setup, losesGrain);
                grains.Add(key, grain);
            }

            return grain;
        }
    }
}
