using Orleans.Runtime.Services;
using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Slots;

namespace OrleansPso.Server.Scheduling;

internal sealed class SiloDirectory(IServiceProvider services, ISiloStatusOracle membership) : GrainServiceClient<ISlotService>(services), ISiloDirectory
{
    private const int SurveyRetries = 3;

    public bool IsDead(SiloAddress silo) => membership.IsDeadSilo(silo);

    public void Wake(SiloAddress silo, string runId) => GetGrainService(silo).Wake(runId).Ignore();

    public async Task<List<SlotReport>> SurveyAsync(string runId, Retrier retrier, CancellationToken cancellation)
    {
        var live = membership.GetApproximateSiloStatuses(onlyActive: true).Keys;
        return [.. (await Task.WhenAll(live.Select(silo => SurveyAsync(silo, runId, retrier, cancellation)))).OfType<SlotReport>()];
    }

    private async Task<SlotReport?> SurveyAsync(SiloAddress silo, string runId, Retrier retrier, CancellationToken cancellation)
    {
        try
        {
            return await retrier.RunAsync(
                $"Asking silo {silo.Endpoint} what it is evaluating",
                () => new ValueTask<SlotReport>(GetGrainService(silo).Survey(runId).WaitAsync(cancellation)),
                (fault, retries) => IsUnreachable(fault) && retries < SurveyRetries && !IsDead(silo));
        }
        catch (Exception fault) when (IsUnreachable(fault))
        {
            return null;
        }

        static bool IsUnreachable(Exception fault) => fault is OrleansException or TimeoutException;
    }
}
