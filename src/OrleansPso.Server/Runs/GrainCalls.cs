using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>A coordinator's calls to one kind of grain. It numbers them, and restores a grain that was lost, however long its silo takes to be replaced.</summary>
internal sealed class GrainCalls<TGrain>(string task, RunContext run)
    where TGrain : ISwarmGrain
{
    // A silo that is stopping can throw anything, but only a bug throws it every time.
    private const int MostUnexplainedFaults = 5;

    private readonly Dictionary<int, Callee> _callees = [];

    /// <summary>Makes one call to a grain, given its number.</summary>
    public delegate ValueTask<SerializedValue> Call(TGrain grain, CallNumber number);

    /// <summary>
    /// Tries until the grain answers. <paramref name="prepare"/> is told whether the grain has lost its state, and gives the call to make
    /// and whether that restores it.
    /// </summary>
    public ValueTask<SerializedValue> CallAsync(int number, Func<bool, (Call Call, bool Restores)> prepare)
    {
        var callee = Find(number);
        var (pending, callNumber, unexplained) = ((Call?)null, default(CallNumber), 0);
        return run.Retrier.RunAsync(task, AttemptAsync, MayMend);

        ValueTask<SerializedValue> AttemptAsync()
        {
            if (pending is null)
            {
                (pending, var restores) = prepare(callee.LastCall == 0);
                callNumber = new(run.Record.Epoch, run.NextCallNumber(), restores ? 0 : callee.LastCall);
            }

            callee.LastCall = callNumber.Number;
            return pending(callee.Grain, callNumber);
        }

        bool MayMend(Exception fault, int retries)
        {
            // A call that has timed out may still be running, so the same one goes again.
            if (fault is not TimeoutException)
            {
                (pending, callee.LastCall) = (null, 0);
            }

            return fault is OrleansException or TimeoutException || ++unexplained < MostUnexplainedFaults;
        }
    }

    public void KeepAlive(IEnumerable<int> numbers)
    {
        foreach (var number in numbers)
        {
            Find(number).Grain.KeepAlive().AsTask().Ignore();
        }
    }

    public void Release(int number)
    {
        if (_callees.Remove(number, out var callee))
        {
            callee.Grain.Release(run.Record.Epoch).AsTask().Ignore();
        }
    }

    public void ReleaseAll() => _callees.Keys.ToList().ForEach(Release);

    private Callee Find(int number) =>
        _callees.TryGetValue(number, out var callee) ? callee : _callees[number] = new Callee(run.Grains.GetGrain<TGrain>(number, run.Record.Id));

    private sealed class Callee(TGrain grain)
    {
        public TGrain Grain => grain;

        /// <summary>The number of the last call that it was sent, or 0 if it must be restored.</summary>
        public long LastCall { get; set; }
    }
}
