using OrleansPso.Core.Space;
using OrleansPso.Server.Grains;
using OrleansPso.Server.Protocol;
using OrleansPso.Server.Runs;
using OrleansPso.Storage;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

public sealed class GrainTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Sphere = """
        seed = 5
        [variables]
        x = { min = -5, max = 5, size = 20 }
        [objective]
        function = "rastrigin"
        [swarm]
        method = "classic"
        particles = 40
        topology = "ring"
        [stop]
        evaluations = 100_000_000
        """;

    [Fact]
    public async Task A_run_has_a_grain_for_each_particle_on_both_silos_and_releases_them_when_it_ends()
    {
        var run = await silos.SubmitAsync(Sphere);
        await silos.ReachAsync(run, 80);
        var grains = await silos.GrainsOfAsync(run);
        await silos.Client.CancelAsync(run.Name);

        Assert.Equal(
            [new("pso.coordinator", 1), new("pso.neighborhood", 5), new("pso.particle", 40)],
            grains.CountBy(grain => grain.Type).OrderBy(count => count.Key));
        Assert.Equal(2, grains.Where(grain => grain.Type == "pso.particle").DistinctBy(grain => grain.Silo).Count());
        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
    }

    [Theory]
    [InlineData("swarm={ method = 'classic', particles = 96, topology = 'nearest' }")]
    [InlineData("swarm={ method = 'guided', particles = 400 }", "variables.x.size=2")]
    public async Task Nearest_and_guided_have_several_neighborhood_grains_at_once(params string[] settings)
    {
        var run = await silos.SubmitAsync(Sphere, settings);

        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count(grain => grain.Type == "pso.neighborhood") >= 5);
        await silos.Client.CancelAsync(run.Name);

        await Eventually.True(async () => (await silos.GrainsOfAsync(run)).Count == 0);
    }

    [Fact]
    public async Task Searches_run_on_both_silos_and_one_that_is_lost_is_restored_to_the_bit()
    {
        var run = await silos.SubmitAsync(Sphere, "swarm={ method = 'guided', particles = 40 }", "variables.x.size=2");
        var (calls, hosts) = (0, new System.Collections.Concurrent.ConcurrentDictionary<SiloAddress, bool>());
        silos.Intercept(run, async call =>
        {
            await call.Invoke();
            if (call.Grain is NeighborhoodGrain search && Interlocked.Increment(ref calls) % 7 == 0)
            {
                hosts[call.TargetContext.Address.SiloAddress!] = true;
                await search.Release(long.MaxValue);
            }
        });

        await Eventually.True(() => hosts.Count == 2 && silos.Log.Count(line => line.Contains($"of run '{run.Name}', which was lost", StringComparison.Ordinal)) >= 20);
        var cancelled = await silos.Client.CancelAsync(run.Name);
        var whole = await silos.EndOfAsync(await silos.Client.ResumeAsync(run.Name, ((cancelled.Evaluations / 40) + 3) * 40));

        Assert.Equal(await silos.HistoryInProcessAsync(run, whole.Evaluations), await silos.HistoryAsync(run));
        Assert.DoesNotContain(Recovery.Diverged, whole.Notices);
    }

    [Theory]
    [InlineData("global")]
    [InlineData("ring")]
    [InlineData("{ kind = 'random', neighbors = 3 }")]
    public async Task Messages_grow_linearly_with_the_swarm(string topology)
    {
        const int Iterations = 4;
        foreach (var particles in new[] { 16, 256 })
        {
            var run = await silos.RunAsync(Sphere, $"swarm.topology={topology}", $"swarm.particles={particles}", $"stop.iterations={Iterations}");

            // A move and an accept for each particle, a share of a neighborhood call, and of the release.
            Assert.InRange(silos.SwarmCallsOf(run) / (double)(particles * Iterations), 2, 2.5);
        }
    }

    [Fact]
    public async Task Grains_that_are_lost_mid_run_are_restored()
    {
        var run = await silos.SubmitAsync(Sphere, "stop.evaluations=6000");
        var grains = silos.Cluster.Client;
        for (var lost = 0; (await silos.Client.GetAsync(run.Name)).Status == RunStatus.Running; lost++)
        {
            await grains.GetGrain<IParticleGrain>(lost % 40, run.Record.Id).Release(long.MaxValue);
            await grains.GetGrain<INeighborhoodGrain>(lost % 5, run.Record.Id).Release(long.MaxValue);
            await Task.Delay(150);
        }

        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
    }

    [Theory]
    [InlineData("sync", "adaptive")]
    [InlineData("sync", "guided")]
    [InlineData("async", "guided")]
    [InlineData("async", "classic")]
    [InlineData("async", "adaptive-neighborhood")]
    public async Task A_cancelled_run_goes_on_from_its_journal_without_loss_or_repeat(string mode, string method)
    {
        var problem = Sphere.Replace("topology = \"ring\"", "", StringComparison.Ordinal);
        var run = await silos.SubmitAsync(problem, $"swarm.mode={mode}", $"swarm.method={method}");
        await silos.ReachAsync(run, 500);
        var cancelled = await silos.Client.CancelAsync(run.Name);
        var before = await silos.HistoryAsync(run);

        var resumed = await silos.EndOfAsync(await silos.Client.ResumeAsync(run.Name, cancelled.Evaluations + 500));

        var journal = await silos.JournalAsync(run);
        Assert.Equal((RunStatus.Finished, cancelled.Evaluations + 500), (resumed.Status, resumed.Evaluations));
        Assert.Equal(resumed.Evaluations, journal.DistinctBy(entry => (entry.Iteration, entry.Particle)).Count());
        Assert.Equal(resumed.Evaluations, journal.DistinctBy(entry => Fingerprint.Of(entry.Point)).Count());
        Assert.Empty(before.Except(await silos.HistoryAsync(run)));
        Assert.Equal(resumed.Evaluations, journal.DistinctBy(entry => entry.Trial).Count());
        Assert.DoesNotContain(Recovery.Diverged, resumed.Notices);
    }

    [Theory]
    [InlineData("classic")]
    [InlineData("guided")]
    public async Task A_journal_that_cannot_be_replayed_still_counts_and_the_user_is_told(string method)
    {
        var (store, original) = (silos.Client.Store, await silos.RunAsync(Sphere, $"swarm={{ method = '{method}', particles = 10 }}", "stop.evaluations=50"));
        var (id, best) = (original.Record.Id, original.Record.Progress.Best!);
        var foreign = best with { Sequence = 51, Batch = 51, Number = 51, Id = new(77, 9, best.Particle), Point = [.. Enumerable.Repeat(0.125, 20)], Evaluation = best.Evaluation with { Value = 0 } };
        var copy = await store.CreateAsync(new RunRecord { Name = $"copy-{method}", Method = method }, await store.ReadProblemAsync(id));
        await store.CommitAsync(copy.Id, copy.Epoch, new(
            [.. await store.ReadEventsAsync(id, 0, 50), foreign],
            original.Record.Progress with { Events = 51, Evaluations = 51, Best = foreign },
            await store.ReadCheckpointAsync(id),
            new(RunStatus.Cancelled, null, null)));

        var resumed = await silos.EndOfAsync(await silos.Client.ResumeAsync(copy.Name, 120));

        var journal = await silos.JournalAsync(resumed);
        Assert.Equal((120, 0), (resumed.Evaluations, resumed.Best!.Value));
        Assert.Equal(120, journal.DistinctBy(entry => entry.Trial).DistinctBy(entry => (entry.Iteration, entry.Particle)).DistinctBy(entry => Fingerprint.Of(entry.Point)).Count());
        Assert.Contains(Recovery.Diverged, resumed.Notices);
    }

    [Fact]
    public async Task A_swarm_whose_points_are_more_than_one_message_may_hold_runs_and_resumes()
    {
        var run = await silos.RunAsync(Sphere, "variables.x.size=100000", "swarm={ particles = 50 }", "objective.function=sphere", "stop.evaluations=60");
        var resumed = await silos.EndOfAsync(await silos.Client.ResumeAsync(run.Name, 70));

        Assert.Equal((RunStatus.Finished, 70), (resumed.Status, resumed.Evaluations));
        Assert.DoesNotContain(silos.Log, line => line.Contains($"'{run.Name}' failed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("stop.iterations=3", "iterations")]
    [InlineData("stop.target=200", "target")]
    [InlineData("stop.stall={ iterations = 2, tolerance = 1e3 }", "stall")]
    [InlineData("stop.time=1s", "time")]
    public async Task Each_criterion_ends_a_run(string criterion, string reason) =>
        Assert.Equal(reason, (await silos.RunAsync(Sphere, criterion)).StopReason);
}
