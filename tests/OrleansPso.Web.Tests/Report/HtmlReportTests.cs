using OrleansPso.Client;
using OrleansPso.Web.Hosting;
using OrleansPso.Web.Report;

namespace OrleansPso.Web.Tests;

public sealed class HtmlReportTests(WebServer server, Chromium chromium) : IClassFixture<WebServer>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_report_draws_from_a_file_with_no_network()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        Needs.Unix();
        await server.RunAsync("mixed", TestProblems.Mixed);

        await using var tab = await chromium.OpenAsync(new Uri(await WriteReportAsync("mixed")).AbsoluteUri, offline: true);

        await tab.UntilDrawnAsync();
        await tab.Page.SelectAsync("#swarm-y", "4");
        await tab.UntilTextAsync("#swarm .ytitle", "teeth");
        Assert.Contains(TestProblems.Markup, await tab.TextAsync("#failures pre"));
        Assert.Single(tab.Requests, url => !url.StartsWith("data:", StringComparison.Ordinal));
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task The_page_and_the_report_draw_the_best_fit_over_the_data()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        const string Problem = """
            seed = 1
            stop.evaluations = 30
            variables = { level = { min = 0, max = 9 }, rise = { min = 0, max = 9 } }
            data.obs = "flow.csv"
            objective.residuals = "level + rise * (obs.day - obs.day[0]) - obs.flow"
            """;
        _folder.Write("flow.csv", "day,flow\n2024-03-01,1\n2024-03-02,\n2024-03-03,6\n2024-03-05,8\n");
        await server.EndOfAsync((await server.Client.SubmitAsync(_folder.Write("fit.toml", Problem))).Name);

        foreach (var link in new[] { server.App.WebLink("fit"), new Uri(await WriteReportAsync("fit")).AbsoluteUri })
        {
            await using var tab = await chromium.OpenAsync(link);
            await tab.UntilAsync("document.querySelector('#fit .trace path') && document.querySelector('#residuals .trace path')");

            Assert.Equal("1,,6,8 from 2024-03-01", await tab.ReadAsync<string>($"(({{ x, y }}) => `${{y}} from ${{x[0].slice(0, 10)}}`)({Tab.Trace("fit", "observed")})"));
            Assert.Equal("1.50,3.25,5.00,8.50", await tab.ReadAsync<string>($"{Tab.Trace("fit", "simulated")}.y.map(y => y.toFixed(2)).join()"));
            Assert.Equal("0.50,,-1.00,0.50", await tab.ReadAsync<string>("document.getElementById('residuals').data[0].y.map(y => y?.toFixed(2)).join()"));
            await tab.IsFaultlessAsync();
        }
    }

    [Theory]
    [InlineData(30, 40, 1_000_000, 20)]
    [InlineData(1000, 40, 4000, 2)]
    [InlineData(2, 10_000, 100_000, 1)]
    public async Task A_large_run_stays_small_and_keeps_every_improvement(int dimensions, int particles, int evaluations, int improveEvery)
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        var (name, random) = ($"large-{dimensions}", new Random(1));
        double ValueOf(int i) => i % improveEvery == 0 ? Math.Exp(-1e-4 * i) : 2;
        await Journals.StoreAsync(server.Client.Store, name, TestProblems.Sphere(dimensions, particles, evaluations), Enumerable.Range(0, evaluations).Select(i =>
            Journals.Entry(i + 1, (i / particles) + 1, i % particles, [.. Enumerable.Range(0, dimensions).Select(_ => random.NextDouble())], ValueOf(i))));

        await using var tab = await chromium.OpenAsync(server.App.WebLink(name));
        await tab.UntilDrawnAsync();

        var loaded = await tab.ReadAsync<long>("performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)");
        var report = new FileInfo(await WriteReportAsync(name)).Length;
        TestContext.Current.TestOutputHelper!.WriteLine($"page {loaded / 1e6:F1} MB, report {report / 1e6:F1} MB");
        Assert.InRange(loaded, 1_000_000, 5_000_000);
        Assert.InRange(report, 3_000_000, 15_000_000);

        // The curve's last point only carries it to the end of the run.
        var curve = Tab.Trace("convergence", "best so far");
        Assert.Equal(evaluations / improveEvery, await tab.ReadAsync<int>($"{curve}.x.length - 1"));
        Assert.True(await tab.ReadAsync<bool>(
            $"(({{ x, y }}) => x.slice(0, -1).every((at, i) => at === 1 + i * {improveEvery} && Math.abs(y[i] / Math.exp(-1e-4 * (at - 1)) - 1) < 1e-6))({curve})"));
        await tab.IsFaultlessAsync();
    }

    private async Task<string> WriteReportAsync(string run)
    {
        await using var withoutSilo = new PsoClient(server.Client.Store);
        await using var file = File.Create(_folder.PathOf("report.html"));
        await HtmlReport.WriteAsync(withoutSilo, run, file);
        return file.Name;
    }
}
