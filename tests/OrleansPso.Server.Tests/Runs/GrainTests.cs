using OrleansPso.Core.Space;
using OrleansPso.Core.Swarm;
using OrleansPso.Server.Protocol;
using OrleansPso.Storage;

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
    }

    [Theory]
    [InlineData("stop.iterations=3", "iterations")]
    [InlineData("stop.target=200", "target")]
    [InlineData("stop.stall={ iterations = 2, tolerance = 1e3 }", "stall")]
    [InlineData("stop.time=1s", "time")]
    public async Task Each_criterion_ends_a_run(string criterion, string reason) =>
        Assert.Equal(reason, (await silos.RunAsync(Sphere, criterion)).StopReason);
}
