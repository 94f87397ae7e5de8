using Microsoft.Extensions.DependencyInjection;
using OrleansPso.Client;
using OrleansPso.Client.Cluster;
using OrleansPso.Client.Runs;
using OrleansPso.Execution.Slurm;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Scheduling;
using OrleansPso.Server.Slots;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Hosting;

/// <summary>How a silo takes part in runs.</summary>
/// <param name="Slots">Evaluations at once.</param>
/// <param name="Folders">Where they run.</param>
/// <param name="IsServer">Whether it looks after every unattended run in the store, or only runs what its own process submits.</param>
/// <param name="Drains">Whether stopping waits for the evaluations in flight, or ends them.</param>
/// <param name="OwnsFolders">Whether <paramref name="Folders"/> is for this store alone, so that what it doesn't know can be removed.</param>
internal sealed record SiloRole(int Slots, WorkFolders Folders, bool IsServer, bool Drains, bool OwnsFolders = false)
{
    public const int MostSlots = 10_000;

    /// <summary>Runs its commands, in place of this machine.</summary>
    public IScheduler? Scheduler { get; init; }

    public int Slots { get; } = Slots is >= 1 and <= MostSlots ? Slots : throw new ArgumentException($"Slots must be from 1 to {MostSlots}, not {Slots}.");
}

internal static class PsoServices
{
    /// <summary>Adds the grains' services, the slots and a <see cref="PsoClient"/>. <see cref="IRunStore"/> is registered by the caller.</summary>
    public static ISiloBuilder AddPso(this ISiloBuilder silo, SiloRole role)
    {
        silo.AddGrainService<SlotService>();
        silo.Services
            .AddMetrics()
            .AddSingleton(role)
            .AddSingleton(role.Folders)
            .AddSingleton<PsoMetrics>()
            .AddSingleton<RunLocks>()
            .AddSingleton<ISiloDirectory, SiloDirectory>()
            .AddSingleton<DedicatedThreads>()
            .AddSingleton<IGateway, HostedGateway>()
            .AddSingleton(services => new PsoClient(
                services.GetRequiredService<IRunStore>(),
                services.GetRequiredService<IGateway>(),
                services.GetRequiredService<RunLocks>(),
                unattended: role.IsServer,
                services.GetRequiredService<TimeProvider>()))
            .AddSingleton(services => CreatePool(services, role))
            .AddHostedService<SlotLifetime>();
        return silo;
    }

    private static SlotPool CreatePool(IServiceProvider services, SiloRole role)
    {
        var pool = new SlotPool(
            role.Slots,
            services.GetRequiredService<ILocalSiloDetails>().SiloAddress,
            services.GetRequiredService<DedicatedThreads>().Run,
            services.GetRequiredService<TimeProvider>(),
            (owner, share) => ActivatorUtilities.CreateInstance<RunWorker>(services, owner, share).RunAsync())
        {
            Scheduler = role.Scheduler,
        };
        services.GetRequiredService<PsoMetrics>().WatchSlots(pool);
        return pool;
    }
}
