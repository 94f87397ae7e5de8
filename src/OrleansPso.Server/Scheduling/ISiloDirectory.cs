using OrleansPso.Server.Infrastructure;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Scheduling;

/// <summary>The cluster's silos, as coordinators reach their slots.</summary>
internal interface ISiloDirectory
{
    bool IsDead(SiloAddress silo);

    /// <summary>May be lost: a silo also calls by itself, every second.</summary>
    void Wake(SiloAddress silo, string runId);

    /// <summary>What each live silo holds of a run. A silo that can't be reached is left out.</summary>
    Task<List<SlotReport>> SurveyAsync(string runId, Retrier retrier, CancellationToken cancellation);
}
