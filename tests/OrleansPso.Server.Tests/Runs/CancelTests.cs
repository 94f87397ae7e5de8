using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>A cancel in the middle of a step.</summary>
public sealed class CancelTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    [Fact]
    public async Task A_call_that_keeps_failing_reaches_the_user_and_ends_with_a_cancel()
    {
        Needs.SlowTests();
        var run = await silos.SubmitAsync(TwoSilos.Endless);
        silos.Intercept(run, call => call.MethodName == nameof(INeighborhoodGrain.Consult) ? throw new OrleansException("The message is too large.") : call.Invoke());

        await Eventually.True(async () => (await silos.Client.GetAsync(run.Name)).Notices.Any(notice =>
            notice.Contains("is holding the run up", StringComparison.Ordinal) && notice.EndsWith("The message is too large.", StringComparison.Ordinal)));
        Assert.InRange(silos.Logged(run, "is tried again in"), 5, 100);
        await silos.Client.CancelAsync(run.Name);

        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
        Assert.DoesNotContain((await silos.Client.GetAsync(run.Name)).Notices, notice => notice.Contains("holding", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_call_that_arrives_after_the_cancel_leaves_no_grain_active()
    {
        var run = await silos.SubmitAsync(TwoSilos.Endless);
        var (held, mayArrive, sent) = (new TaskCompletionSource(), new TaskCompletionSource(), new TaskCompletionSource<Task>());
        silos.InterceptOutgoing(run, async call =>
        {
            if (call.MethodName != nameof(INeighborhoodGrain.Consult) || !held.TrySetResult())
            {
                await call.Invoke();
                return;
            }

            await mayArrive.Task;
            var arrival = call.Invoke();
            sent.SetResult(arrival);
            await arrival;
        });
        await Eventually.True(() => held.Task.IsCompleted);

        await silos.Client.CancelAsync(run.Name);
        await Eventually.True(async () => !(await silos.GrainsOfAsync(run)).Exists(grain => grain.Type == "pso.coordinator"));
        mayArrive.SetResult();
        await Eventually.True(() => sent.Task.Unwrap().IsCompleted);

        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
    }
}
