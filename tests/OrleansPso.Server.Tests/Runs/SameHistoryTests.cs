using OrleansPso.Core.Settings;
using OrleansPso.Storage;

namespace OrleansPso.Server.Tests;

public sealed class SameHistoryTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Rastrigin = """
        seed = 7
        [variables]
        x = { min = -5, max = 5, size = 4 }
        [objective]
        function = "rastrigin"
        [stop]
        evaluations = 410
        """;

    private const string Mixed = """
        seed = 3
        goal = "maximize"
        [variables]
        r = { min = 1, max = 1e4, scale = "log" }
        n = { type = "integer", min = 0, max = 6 }
        m = { choices = ["steel", "brass", "tin"] }
        [objective]
        expression = 'sqrt(n - 1) - (log10(r) - 2)^2 + (m == "brass")'
        [stop]
        evaluations = 300
        """;

    public static TheoryData<string> Methods => [.. Keyword.All<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public Task Grains_and_the_library_agree_bit_for_bit_for_every_method(string method) => AssertSameAsync(Rastrigin, $"swarm.method={method}");

    [Theory]
    [InlineData("swarm.topology=ring")]
    [InlineData("swarm.topology=von-neumann")]
    [InlineData("swarm.topology={ kind = 'nearest', neighbors = 4 }")]
    [InlineData("swarm.topology={ kind = 'radius', distance = 0.4 }")]
    [InlineData("swarm.topology={ kind = 'random', neighbors = 3 }")]
    [InlineData("swarm.inertia=linear")]
    [InlineData("swarm.inertia=fitness")]
    [InlineData("swarm.inertia=random")]
    [InlineData("swarm.cognitive={ kind = 'linear', start = 2.5, end = 0.5 }")]
    [InlineData("swarm.boundary=discard")]
    [InlineData("swarm.flocking={ separation = 0.1, alignment = 0.1, cohesion = 0.1 }")]
    public Task Grains_and_the_library_agree_bit_for_bit_for_every_part(string setting) => AssertSameAsync(Rastrigin, "swarm.method=classic", setting);

    [Fact]
    public Task So_do_several_searches_at_once() => AssertSameAsync(Rastrigin, "swarm.particles=30", "stop.evaluations=2400");

    [Theory]
    [InlineData("classic")]
    [InlineData("auto")]
    public Task Mixed_variables_and_failures_agree_too(string method) => AssertSameAsync(Mixed, $"swarm.method={method}");

    [Theory]
    [MemberData(nameof(Methods))]
    public async Task Raising_the_total_of_a_finished_run_gives_the_history_of_the_longer_run(string method)
    {
        var longer = await silos.RunAsync(Rastrigin, $"swarm.method={method}");
        var shorter = await silos.RunAsync(Rastrigin, $"swarm.method={method}", "stop.evaluations=137");

        var resumed = await silos.EndOfAsync(await silos.Client.ResumeAsync(shorter.Name, 410));

        Assert.Equal((137, 410), (shorter.Evaluations, resumed.Evaluations));
        Assert.Equal(await silos.HistoryAsync(longer), await silos.HistoryAsync(resumed));
    }

    [Fact]
    public async Task A_resumed_run_finds_its_cache_in_the_journal()
    {
        const string Grid = """
            seed = 1
            [variables]
            n = { type = "integer", min = 0, max = 7, size = 2 }
            [objective]
            function = "sphere"
            [stop]
            evaluations = 30
            """;

        var first = await silos.RunAsync(Grid);
        var resumed = await silos.EndOfAsync(await silos.Client.ResumeAsync(first.Name, 1000));

        Assert.Equal("exhausted", resumed.StopReason);
        Assert.Equal(64, resumed.Evaluations);
        Assert.Equal(64, (await silos.JournalAsync(resumed)).DistinctBy(entry => (entry.Point[0], entry.Point[1])).Count());
    }

    private async Task AssertSameAsync(string problem, params string[] overrides)
    {
        var run = await silos.RunAsync(problem, overrides);

        Assert.True(run.Status == RunStatus.Finished, run.Error);
        Assert.Equal(run.Record.EvaluationLimit, run.Evaluations);
        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
    }
}
