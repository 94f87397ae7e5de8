using System.Text;
using System.Text.Json;
using OrleansPso.Client;

namespace OrleansPso.Server.Tests;

public sealed class FrontRunTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    private const string Bowls = """
        seed = 2
        variables = { x = { min = -5, max = 5 }, n = { type = "integer", min = 0, max = 5 } }
        derived = { near = "(x - 1)^2 + n", far = "2 * n - (x + 1)^2" }
        goals = { near = "minimize", far = "maximize" }
        constraints.small = "x + n <= 4"
        stop.evaluations = 100
        """;

    [Fact]
    public async Task The_export_the_summary_and_the_journal_agree_on_the_front_across_a_resume()
    {
        var first = await silos.RunAsync(Bowls, "stop.evaluations=43");

        var run = await silos.EndOfAsync(await silos.Client.ResumeAsync(first.Name, 100));

        var (all, front) = ((await silos.JournalAsync(run)).ConvertAll(entry => entry.Evaluation.Goals!), await FrontOfAsync(run));
        Assert.Equal(all.Where(one => !all.Exists(other => other[0] <= one[0] && other[1] >= one[1] && !other.SequenceEqual(one))).OrderBy(goals => goals[0]), front);
        Assert.Equal(front.Count, run.FrontSize);
        Assert.Equal([front[0], front[^1]], run.Record.Progress.Front!.Extremes.Select(end => end.Goals));
        Assert.Equal(front.MinBy(goals => Math.Max(Share(goals, 0), 1 - Share(goals, 1)))![0], run.Best!.Outputs.GetProperty("near").GetDouble());
        Assert.Equal(await silos.HistoryAsync(await silos.RunAsync(Bowls)), await silos.HistoryAsync(run));

        double Share(double[] goals, int g) => (goals[g] - front[0][g]) / (front[^1][g] - front[0][g]);
    }

    [Fact]
    public async Task Grains_agree_with_the_library_and_an_earlier_runs_front_carries_over()
    {
        var first = await silos.RunAsync(Bowls);

        var run = await silos.EndOfAsync(await silos.Client.SubmitAsync(silos.Folder.Write("again.toml", Bowls), new() { From = [first.Name], Overrides = ["stop.evaluations=6"] }));

        Assert.Equal(await silos.HistoryInProcessAsync(first), await silos.HistoryAsync(first));
        Assert.Equal(run.FrontSize, (await FrontOfAsync(run)).Count);
        Assert.InRange(run.FrontSize, first.FrontSize - 6, first.FrontSize + 6);
        Assert.Equal(["near", "far"], (await silos.Client.ExplainAsync(run.Name)).Findings.Goals.Keys);
    }

    private async Task<List<double[]>> FrontOfAsync(RunSummary run)
    {
        using var export = new MemoryStream();
        await silos.Client.ExportFrontAsync(run.Name, export, ExportFormat.JsonLines);
        return
        [
            .. Encoding.UTF8.GetString(export.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line).GetProperty("outputs"))
                .Select(outputs => (double[])[outputs.GetProperty("near").GetDouble(), outputs.GetProperty("far").GetDouble()]),
        ];
    }
}
