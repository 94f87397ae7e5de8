using OrleansPso.Client;
using OrleansPso.Core.Serialization;
using OrleansPso.Core.Swarm;
using OrleansPso.Problems.Model;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

namespace OrleansPso.Server.Grains;

/// <summary>What particle and neighborhood grains share: the run's problem, staying active, and answering each call once and in order.</summary>
internal abstract class SwarmGrain(PsoClient runs) : Grain, ISwarmGrain
{
    /// <summary>How long a grain outlasts its last <see cref="KeepAlive"/>, which frees one whose coordinator could not release it.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromHours(1);

    private Problem? _problem;
    private CallNumber _last;
    private SerializedValue? _lastAnswer;

    protected SwarmSetup Setup => _problem!.Setup;

    public override Task OnActivateAsync(CancellationToken cancellationToken) => KeepAlive().AsTask();

    public ValueTask KeepAlive()
    {
        DelayDeactivation(Lease);
        return default;
    }

    public ValueTask Release(long epoch)
    {
        if (_last.Epoch <= epoch)
        {
            DeactivateOnIdle();
        }

        return default;
    }

    /// <summary>A call that is sent again waits behind the first, so work that outlasts Orleans' timeout is neither lost nor done twice.</summary>
    /// <exception cref="OrleansException">The grain must be restored first.</exception>
    protected async ValueTask<SerializedValue> AnswerAsync(CallNumber call, Func<ValueTask<IWritable>> work)
    {
        if (call == _last && _lastAnswer is not null)
        {
            return _lastAnswer;
        }

        if (!call.Follows(_last))
        {
            throw new OrleansException("The grain has lost its state, and must be sent it again.");
        }

        try
        {
            _ = this.GetPrimaryKeyLong(out var runId);
            _problem ??= await runs.ReadProblemAsync(runId!);
        }
        catch (StoreException failure)
        {
            // Only Orleans' own exceptions can cross to another silo.
            throw failure.IsTransient ? new OrleansException(failure.Message) : new InvalidOperationException(failure.Message);
        }

        (_last, _lastAnswer) = (call, null);
        return _lastAnswer = SerializedValue.Of(await work());
    }
}
