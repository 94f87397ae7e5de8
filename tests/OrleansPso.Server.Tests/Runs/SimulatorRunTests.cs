using System.Text;
using System.Text.Json;
using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

public sealed class SimulatorRunTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Decay = """
        seed = 1
        stop.evaluations = 48
        data.obs = "decay.csv"
        derived.half_life = "ln(2) / rate"
        constraints.slow = "half_life >= 1"
        [variables]
        start = { min = 1, max = 9 }
        rate = { min = 0.01, max = 2 }
        [objective]

        """;

    private const string Formula = Decay + "residuals = 'start * exp(-rate * obs.t) - obs.v'";

    private const string Simulated = Decay + """
        command = ["awk", "BEGIN { for (t = 0; t <= 1000; t++) printf \"%g %.12g\\n\", t / 100, {{start}} * exp(-{{rate}} * t / 100) }"]
        residuals = "interp(obs.t, sim.t, sim.v) - obs.v"
        [outputs]
        sim = { table = true, columns = ["t", "v"] }
        """;

    [Theory]
    [InlineData(Formula)]
    [InlineData(Simulated)]
    public async Task A_fit_through_grains_is_that_of_the_library_also_after_a_resume(string problem)
    {
        var first = await FitAsync(problem, "stop.evaluations=15");

        var run = await silos.EndOfAsync(await silos.Client.ResumeAsync(first.Name, 48));

        Assert.Equal(0.3, run.Best!.Variables.GetProperty("rate").GetDouble(), 1e-4);
        Assert.Equal(await silos.HistoryInProcessAsync(await FitAsync(problem)), await silos.HistoryAsync(run));
    }

    [Fact]
    public async Task Results_whose_series_were_not_stored_are_reused_while_they_are_scored_alike()
    {
        var old = await FitAsync(Simulated, "stop.evaluations=12");

        var widened = await FromAsync("variables.start.max=20");
        var reweighted = await FromAsync("objective.residuals='2 * (interp(obs.t, sim.t, sim.v) - obs.v)'");

        Assert.Equal((12, 0), (widened.Imported, reweighted.Imported));
        Assert.Contains(reweighted.Notices, notice => notice.Contains("12 whose series were too long"));

        async Task<RunSummary> FromAsync(string change) =>
            await silos.EndOfAsync(await silos.Client.SubmitAsync(silos.Folder.Write("again.toml", Simulated), new() { From = [old.Name], Overrides = [change, "stop.evaluations=1"] }));
    }

    [Fact]
    public async Task Exports_have_derived_values_and_the_sides_of_constraints()
    {
        var run = await FitAsync(Formula, "stop.evaluations=1", "start=[{start=4,rate=0.5}]");

        var (csv, line) = ((await ExportAsync(ExportFormat.Csv)).Split('\n'), JsonElement.Parse(await ExportAsync(ExportFormat.JsonLines)));

        Assert.EndsWith("start,rate,half_life,error,silo,started,seconds,constraints.slow.left,constraints.slow.right,trial", csv[0]);
        Assert.EndsWith(",1.3862943611198906,1,1", csv[1]);
        Assert.Equal("""{"slow":{"left":1.3862943611198906,"right":1,"met":true}}""", line.GetProperty("constraints").GetRawText());

        async Task<string> ExportAsync(ExportFormat format)
        {
            using var bytes = new MemoryStream();
            await silos.Client.ExportAsync(run.Name, bytes, format);
            return Encoding.UTF8.GetString(bytes.ToArray());
        }
    }

    [Theory]
    [InlineData("echo loss=0.01; echo loss=nan", "nothing varied: 6 evaluations", "begins alike")]
    [InlineData("echo loss=$0")]
    public async Task What_the_results_suggest_is_told_once(string script, params string[] expected)
    {
        Needs.Unix();

        var run = await silos.RunAsync($"seed = 1\nstop.evaluations = 6\nvariables.x = {{ min = 0, max = 1 }}\nobjective.command = ['sh', '-c', '{script}', '{{{{x}}}}']\noutputs.loss = 'loss=([0-9.]+)'");

        Assert.Equal(expected.Length, run.Notices.Count(notice => !notice.StartsWith("auto", StringComparison.Ordinal)));
        Assert.All(expected, part => Assert.Single(run.Notices, notice => notice.Contains(part)));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(5, true)]
    public async Task An_evaluation_of_several_cores_has_a_silo_of_two_slots_to_itself(int cores, bool isShort)
    {
        Needs.Unix();

        var run = await silos.RunAsync($"stop.evaluations = 12\nvariables.x = {{ min = 0, max = 1 }}\n[objective]\ncommand = ['sh', '-c', 'sleep 0.05; echo $PSO_SLOT']\ncores = {cores}");

        Assert.Equal(Enumerable.Repeat(0.0, 12), (await silos.JournalAsync(run)).Select(entry => entry.Evaluation.Value));
        Assert.Equal(isShort, run.Notices.Any(notice => notice.Contains("fewer slots than cores")));
    }

    private Task<RunSummary> FitAsync(string problem, params string[] overrides)
    {
        Needs.Program("awk");
        silos.Folder.Write("decay.csv", "t,v\n" + string.Concat(Enumerable.Range(0, 10).Select(t => FormattableString.Invariant($"{t},{4 * Math.Exp(-0.3 * t)}\n"))));
        return silos.RunAsync(problem, overrides);
    }
}
