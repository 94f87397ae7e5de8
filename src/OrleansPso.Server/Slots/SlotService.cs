using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Services;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Slots;

/// <summary>One silo's slots, as coordinators see them.</summary>
[Alias("pso.slots")]
internal interface ISlotService : IGrainService
{
    /// <summary>Asks the silo to call the run's coordinator now.</summary>
    [Alias("wake"), OneWay]
    Task Wake(string runId);

    /// <summary>What the silo holds of a run. It offers no slot, and keeps its results until they are acknowledged.</summary>
    [Alias("survey")]
    Task<SlotReport> Survey(string runId);
}

internal sealed class SlotService(GrainId id, Silo silo, ILoggerFactory loggers, SlotPool pool) : GrainService(id, silo, loggers), ISlotService
{
    public Task Wake(string runId)
    {
        pool.Wake(runId);
        return Task.CompletedTask;
    }

    public Task<SlotReport> Survey(string runId) => Task.FromResult(pool.Survey(runId));
}
