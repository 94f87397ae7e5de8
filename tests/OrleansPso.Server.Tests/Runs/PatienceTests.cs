using Orleans.Configuration;
using OrleansPso.Server.Grains;

namespace OrleansPso.Server.Tests;

/// <summary>On these silos a call times out after seconds, not half a minute.</summary>
public sealed class PatienceTests(PatienceTests.ImpatientSilos silos) : IClassFixture<PatienceTests.ImpatientSilos>
{
    [Fact]
    public async Task A_call_that_outlasts_the_timeout_is_waited_for_and_not_done_twice()
    {
        var run = await silos.SubmitAsync(TwoSilos.Endless);
        var isFirst = true;
        silos.Intercept(run, async call =>
        {
            await call.Invoke();
            if (call.Grain is NeighborhoodGrain && Interlocked.Exchange(ref isFirst, false))
            {
                await Eventually.True(() => silos.Logged(run, "may only be slow") >= 2);
            }
        });

        await Eventually.True(() => silos.Logged(run, "may only be slow") >= 2);
        await silos.ReachAsync(run, (await silos.Client.GetAsync(run.Name)).Evaluations + 100);
        await silos.Client.CancelAsync(run.Name);

        var history = await silos.HistoryAsync(run);
        Assert.Equal(await silos.HistoryInProcessAsync(run, history.Count - 6), history[..^6]);
        Assert.Equal(0, silos.Logged(run, "which was lost"));
    }

    [Fact]
    public async Task Grains_stay_active_through_an_evaluation_when_Orleans_collects_all_that_are_idle()
    {
        var problem = new GatedProblem(silos.Folder, "slow", 6, "method = 'guided'");
        problem.HoldAfter(0);
        var run = await silos.Client.SubmitAsync(problem.Path);
        await problem.LaunchedAsync(4);

        await silos.Cluster.Client.GetGrain<IManagementGrain>(0).ForceActivationCollection(TimeSpan.Zero);
        var grains = await silos.GrainsOfAsync(run);
        problem.OpenGate();
        await silos.EndOfAsync(run);

        Assert.Equal([new("pso.neighborhood", 1), new("pso.particle", 6)], grains.Where(grain => grain.Type != "pso.coordinator").CountBy(grain => grain.Type).OrderBy(count => count.Key));
    }

    public sealed class ImpatientSilos : TwoSilos
    {
        protected override void Configure(ISiloBuilder silo) => silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(3));
    }
}
