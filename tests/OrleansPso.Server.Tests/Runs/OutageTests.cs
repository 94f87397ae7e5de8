using System.Text;
using OrleansPso.Client;
using OrleansPso.Storage;

namespace OrleansPso.Server.Tests;

public sealed class OutageTests(TwoSilos silos) : IClassFixture<TwoSilos>
{
    [Fact]
    public async Task An_outage_costs_no_evaluation_and_leaves_the_history_as_it_was()
    {
        var (problem, folder) = Licensed(launches: 20);
        var run = await silos.SubmitAsync(problem);

        // Until the failures are taken back, a point that they have led to may still be running, and its success would be kept.
        await Eventually.True(async () => await silos.Client.GetAsync(run.Name) is { Failed: 0 } now
            && now.Notices.Any(notice => notice.Contains("paused by an outage", StringComparison.Ordinal)));
        File.WriteAllText(Path.Combine(folder, "back"), "");

        run = await silos.EndOfAsync(run);

        Assert.Equal((RunStatus.Finished, 48, 0), (run.Status, run.Evaluations, run.Failed));
        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
        Assert.Contains(run.Notices, notice => notice.StartsWith("The outage is over", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(42)]
    public async Task One_that_lasts_too_long_fails_the_run_even_near_its_end_and_a_resume_completes_it(int launches)
    {
        // The probe after the resume takes longer than the run would wait.
        var (problem, folder) = Licensed(launches, "[ ! -e $2/back ] || [ -e $2/probed ] || { sleep 3; touch $2/probed; }");
        var run = await silos.RunAsync(problem, "objective.outage='1s'");
        Assert.Equal((RunStatus.Failed, "outage", 0), (run.Status, run.StopReason, run.Failed));
        Assert.Contains("no licence", run.Error, StringComparison.Ordinal);
        File.WriteAllText(Path.Combine(folder, "back"), "");

        run = await silos.EndOfAsync(await silos.Client.ResumeAsync(run.Name));

        Assert.Equal((RunStatus.Finished, null), (run.Status, run.Error));
        Assert.Equal(await silos.HistoryInProcessAsync(run), await silos.HistoryAsync(run));
    }

    [Fact]
    public async Task Failed_points_are_tried_again_in_their_own_places_and_at_no_cost()
    {
        var (problem, folder) = Licensed(launches: 1000, "[ $1 != 3 ] || [ -e $2/back ] || exit 1");
        var run = await silos.RunAsync(problem, "variables.x={ type = 'integer', min = 0, max = 9 }");
        Assert.Equal(("exhausted", 10, 1, 1), (run.StopReason, run.Evaluations, run.Failed, run.Best!.Value));
        File.WriteAllText(Path.Combine(folder, "back"), "");

        run = await silos.EndOfAsync(await silos.Client.ResumeWithAsync(run.Name, new ResumeOptions { RetryFailed = true }));

        Assert.Equal((RunStatus.Finished, 10, 0, 0), (run.Status, run.Evaluations, run.Failed, run.Best!.Value));
        using var export = new MemoryStream();
        await silos.Client.ExportAsync(run.Name, export, ExportFormat.JsonLines);
        Assert.Equal(10, Encoding.UTF8.GetString(export.ToArray()).Split('\n').Count(line => line.Contains("\"ok\"", StringComparison.Ordinal)));
        Assert.Equal(10, (await silos.JournalAsync(run)).Count);
    }

    /// <summary>A program whose licence goes away after so many launches, until its folder has a file named back.</summary>
    private (string Problem, string Folder) Licensed(int launches, string more = "")
    {
        Needs.Unix();
        var name = $"{Guid.NewGuid():N}";
        silos.Folder.Write($"{name}/model.sh", $$"""
            echo >> $2/launches
            if [ $(wc -l < $2/launches) -gt {{launches}} ] && [ ! -e $2/back ]; then echo "no licence" >&2; exit 7; fi
            {{more}}
            echo $1
            """);
        var problem = $$$"""
            seed = 3
            stop.evaluations = 48
            variables.x = { min = -4, max = 6 }
            [objective]
            command = ["sh", "{{{name}}}/model.sh", "{{x}}", '{{{silos.Folder.PathOf(name)}}}']
            value = "(value - 3)^2 + (value - floor(value))"
            """;
        return (problem, silos.Folder.PathOf(name));
    }
}
