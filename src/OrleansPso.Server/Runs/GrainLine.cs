using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Runs;

/// <summary>A coordinator's line to one particle or neighborhood. It numbers the calls, and restores a grain that doesn't answer.</summary>
internal sealed class GrainLine<TGrain>(TGrain grain, long epoch, CancellationToken cancellation)
{
    private const int MostUnexplainedFaults = 5;

    private long _turns;

    public TGrain Grain => grain;

    /// <summary>Tries until the grain answers, however long its silo takes to be replaced.</summary>
    public async ValueTask<TAnswer> CallAsync<TArgument, TAnswer>(TArgument argument, Func<TGrain, Turn, TArgument, ValueTask<TAnswer?>> call)
        where TAnswer : class
    {
        var unexplained = 0;
        for (var attempt = 0; ; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (await call(grain, new Turn(epoch, ++_turns, Restores: _turns == 1 || attempt > 0), argument) is { } answer)
                {
                    return answer;
                }
            }
            catch (Exception fault) when (fault is OrleansException or TimeoutException || ++unexplained < MostUnexplainedFaults)
            {
                // A silo that is stopping can throw anything, but only a bug throws it every time.
            }

            await Task.Delay(Math.Min(attempt * 100, 1000), cancellation);
        }
    }
}
