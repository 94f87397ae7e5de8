using OrleansPso.Client;
using OrleansPso.Storage.Runs;

namespace OrleansPso.Server.Tests;

public sealed class ElasticRunTests(ElasticRunTests.WideSilos silos) : IClassFixture<ElasticRunTests.WideSilos>
{
    [Fact]
    public async Task A_swarm_gives_way_to_another_run_and_takes_the_slots_back_when_that_has_gone()
    {
        var (first, second) = (Gated("first"), Gated("second"));

        var run = await silos.Client.SubmitAsync(first.Path);
        await first.LaunchedAsync(16);
        await SizeIsAsync(run, 18);
        var other = await silos.Client.SubmitAsync(second.Path);
        await SizeIsAsync(other, 9);
        await SizeIsAsync(run, 9);
        await silos.Client.CancelAsync(other.Name);
        await SizeIsAsync(run, 18);
        first.OpenGate();

        Assert.Equal((80, 0), ((await silos.EndOfAsync(run)).Evaluations, first.Repeats));

        // The silos hear of the other run at different moments, so there may be sizes between these.
        var sizes = (await silos.Client.Store.ReadEventsAsync(run.Record.Id, 0, 1000)).OfType<SwarmResized>().Select(resized => resized.Particles).ToList();
        Assert.Equal((18, 9, 18), (sizes[0], sizes.Min(), sizes[^1]));
    }

    [Fact]
    public async Task A_budget_of_a_few_rounds_gets_a_notice()
    {
        var run = await silos.EndOfAsync(await silos.Client.SubmitAsync(new GatedProblem(silos.Folder, "brief", 20, "mode = 'async'").Path));

        Assert.Contains(run.Notices, notice => notice.Contains("18 particles spend 20 evaluations", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_notice_about_idle_slots_names_the_line_that_fills_them()
    {
        var run = await silos.EndOfAsync(await silos.Client.SubmitAsync(new GatedProblem(silos.Folder, "lean", 6, swarm: "").Path));

        Assert.Contains("set mode = \"async\"", Assert.Single(run.Notices, notice => notice.Contains("only 6 of 16 slots", StringComparison.Ordinal)), StringComparison.Ordinal);
    }

    private GatedProblem Gated(string name)
    {
        var problem = new GatedProblem(silos.Folder, name, 80, "mode = 'async'");
        problem.HoldAfter(0);
        return problem;
    }

    private Task SizeIsAsync(RunSummary run, int size) => Eventually.True(async () => (await silos.Client.GetAsync(run.Name)).Record.Progress.Particles == size);

    public sealed class WideSilos : TwoSilos
    {
        protected override int SlotsEach => 8;
    }
}
