using Orleans.Configuration;
using OrleansPso.Client;
using OrleansPso.Server.Grains;
using OrleansPso.Server.Protocol;

namespace OrleansPso.Server.Tests;

/// <summary>On these silos a call times out after seconds, not half a minute.</summary>
public sealed class PatienceTests(PatienceTests.ImpatientSilos silos) : IClassFixture<PatienceTests.ImpatientSilos>
{
    private const string Endless = """
        seed = 5
        [variables]
        x = { min = -5, max = 5, size = 4 }
        [objective]
        function = "rastrigin"
        [stop]
        evaluations = 100_000_000
        """;

    [Fact]
    public async Task A_call_that_outlasts_the_timeout_is_waited_for_and_not_done_twice()
    {
        var run = await silos.SubmitAsync(Endless);
        var isFirst = true;
        silos.Intercept(run, async call =>
        {
            await call.Invoke();
            if (call.Grain is NeighborhoodGrain && Interlocked.Exchange(ref isFirst, false))
            {
                await Eventually.True(() => Logged(run, "may only be slow") >= 2);
            }
        });

        await Eventually.True(() => Logged(run, "may only be slow") >= 2);
        await silos.ReachAsync(run, (await silos.Client.GetAsync(run.Name)).Evaluations + 100);
        await silos.Client.CancelAsync(run.Name);

        var history = await silos.HistoryAsync(run);
        Assert.Equal(await silos.HistoryInProcessAsync(run, history.Count - 6), history[..^6]);
        Assert.Equal(0, Logged(run, "which was lost"));
    }

    [Fact]
    public async Task A_call_that_keeps_failing_reaches_the_user_and_ends_with_a_cancel()
    {
        var run = await silos.SubmitAsync(Endless);
        silos.Intercept(run, call => call.MethodName == nameof(INeighborhoodGrain.Consult) ? throw new OrleansException("The message is too large.") : call.Invoke());

        await Eventually.True(async () => (await silos.Client.GetAsync(run.Name)).Notices.Any(notice =>
            notice.Contains("is holding the run up", StringComparison.Ordinal) && notice.EndsWith("The message is too large.", StringComparison.Ordinal)));
        Assert.InRange(Logged(run, "is tried again in"), 5, 100);
        await silos.Client.CancelAsync(run.Name);

        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
        Assert.DoesNotContain((await silos.Client.GetAsync(run.Name)).Notices, notice => notice.Contains("holding", StringComparison.Ordinal));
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

    private int Logged(RunSummary run, string text) => silos.Log.Count(line => line.Contains($"'{run.Name}'", StringComparison.Ordinal) && line.Contains(text, StringComparison.Ordinal));

    public sealed class ImpatientSilos : TwoSilos
    {
        protected override void Configure(ISiloBuilder silo) => silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(3));
    }
}
