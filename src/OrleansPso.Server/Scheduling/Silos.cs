using Orleans.Runtime.Services;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Slots;

namespace OrleansPso.Server.Scheduling;

/// <summary>The cluster's silos, as coordinators reach their slots.</summary>
internal sealed class Silos(IServiceProvider services, ISiloStatusOracle membership) : GrainServiceClient<ISlotService>(services)
{
    private const int SurveyAttempts = 3;

    public bool IsDead(SiloAddress silo) => membership.IsDeadSilo(silo);

    /// <summary>May be lost: a silo also calls by itself, every second.</summary>
    public void Wake(SiloAddress silo, string runId) => GetGrainService(silo).Wake(runId).Ignore();

    /// <summary>What each live silo holds of a run. A silo that can't be reached is left out.</summary>
    public async Task<List<SlotReport>> SurveyAsync(string runId, CancellationToken cancellation)
    {
        var live = membership.GetApproximateSiloStatuses(onlyActive: true).Keys;
        return [.. (await Task.WhenAll(live.Select(silo => SurveyAsync(silo, runId, cancellation)))).OfType<SlotReport>()];
    }

    private async Task<SlotReport?> SurveyAsync(SiloAddress silo, string runId, CancellationToken cancellation)
    {
        for (var attempt = 0; attempt < SurveyAttempts && !IsDead(silo); attempt++)
        {
            try
            {
                return await GetGrainService(silo).Survey(runId).WaitAsync(cancellation);
            }
            catch (Exception fault) when (fault is OrleansException or TimeoutException)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(300), cancellation);
            }
        }

        return null;
    }
}
