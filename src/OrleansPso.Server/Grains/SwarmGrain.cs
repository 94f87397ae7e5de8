using OrleansPso.Client;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

namespace OrleansPso.Server.Grains;

/// <summary>What particle and neighborhood grains share: the run's problem, and taking calls in turn.</summary>
internal abstract class SwarmGrain(PsoClient runs) : Grain
{
    private Problem? _problem;
    private Turn _last;

    protected SwarmSetup Setup => _problem!.Setup;

    /// <summary>The particle's or the district's number.</summary>
    protected int Number => (int)this.GetPrimaryKeyLong(out _);

    public ValueTask Release(long epoch)
    {
        if (_last.Epoch <= epoch)
        {
            DeactivateOnIdle();
        }

        return default;
    }

    /// <returns>False if the grain can't answer this call, and must be restored.</returns>
    protected async ValueTask<bool> TakeAsync(Turn turn)
    {
        if (!turn.Restores && !turn.Follows(_last))
        {
            return false;
        }

        try
        {
            _problem ??= await runs.ReadProblemAsync(RunId());
        }
        catch (StoreException outage) when (outage.IsTransient)
        {
            return false;
        }

        _last = turn;
        return true;
    }

    private string RunId()
    {
        _ = this.GetPrimaryKeyLong(out var runId);
        return runId!;
    }
}
