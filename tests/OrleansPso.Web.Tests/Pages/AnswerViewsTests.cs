using OrleansPso.Web.Hosting;
using OrleansPso.Web.Report;

namespace OrleansPso.Web.Tests;

public sealed class AnswerViewsTests(WebServer server, Chromium chromium) : IClassFixture<WebServer>
{
    [Fact]
    public async Task A_click_on_the_front_shows_that_design_and_a_click_on_a_bar_its_effect()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        await server.RunAsync("front", $$"""
            seed = 1
            variables = { x = { min = 0, max = 1 }, metal = { choices = ["{{TestProblems.Markup}}", "brass"] } }
            derived = { mass = "x + 0.1 * (metal == 'brass')", stiffness = "sqrt(x)" }
            goals = { mass = "minimize", stiffness = "maximize" }
            stop.evaluations = 40
            """);
        var lightest = (await server.GetAsync("/api/runs/front")).GetProperty("front").GetProperty("extremes").GetProperty("mass").GetProperty("variables").GetProperty("x");
        var rows = (await server.Http.GetStringAsync("/api/runs/front/export?front=true")).Trim().Split('\n').Length - 1;

        await using var tab = await chromium.OpenAsync(server.App.WebLink("front"));
        await tab.UntilAsync($"{Tab.Trace("front", "front")}?.x.length === {rows} && document.querySelector('#importance .bars path')");
        await tab.UntilTextAsync("#best-heading", "Balanced design");
        await ClickAsync(tab, "#front .trace:last-child .point");
        await tab.UntilTextAsync("#best-heading", "Chosen design");
        Assert.Equal(lightest.GetDouble(), await tab.ReadAsync<double>("Number(document.querySelector('#best td').textContent)"));

        await tab.Page.SelectAsync("#effect-variable", "metal");
        await tab.UntilTextAsync("#effect .xtick text", "<img src=x");
        await ClickAsync(tab, "#importance .bars .point path");
        await tab.UntilAsync("document.getElementById('effect-variable').value === 'x'");
        Assert.True(await tab.ReadAsync<bool>("document.getElementById('convergence').data[0].y.every((y, i, all) => i === 0 || y >= all[i - 1])"));
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task A_noisy_run_shows_its_interval_and_has_no_front()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        Needs.Unix();
        var best = (await server.RunAsync("noisy", """
            seed = 1
            variables.x = { min = -5, max = 5 }
            objective = { command = ["echo", "{{x^2 + pso.seed % 100 / 100}}"], noisy = true }
            stop.evaluations = 60
            """)).Best!;

        await using var tab = await chromium.OpenAsync(server.App.WebLink("noisy"));
        await tab.UntilTextAsync("#tiles", $"the mean of {best.Estimate!.Count} evaluations");
        await tab.UntilAsync(Tab.Trace("convergence", "mean of the answer"));

        Assert.Equal(best.Value, await tab.ReadAsync<double>($"{Tab.Trace("convergence", "mean of the answer")}.y[0]"));
        Assert.Equal(best.Estimate.Upper, (await server.GetAsync("/api/runs/noisy")).GetProperty("best").GetProperty("estimate").GetProperty("upper").GetDouble());
        await server.Http.GetAsync("/api/runs/noisy/export?front=true").IsRefusedAsync(409, "is noisy");
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task A_noisy_front_is_drawn_as_its_means_with_their_intervals()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        Needs.Unix();
        var run = await server.RunAsync("means", """
            seed = 1
            variables.x = { min = 0, max = 1 }
            goals = { cost = "minimize", gain = "maximize" }
            objective = { command = ["echo", '{"cost": {{x + pso.seed % 100 / 1000}}, "gain": {{sqrt(x) + pso.seed % 97 / 1000}} }'], noisy = true }
            stop.evaluations = 60
            """);
        var means = Tab.Trace("front", "front of means, with 95% intervals");

        await using var tab = await chromium.OpenAsync(server.App.WebLink("means"));
        await tab.UntilAsync($"{means}?.x.length === {run.FrontSize}");
        await tab.UntilTextAsync("#best-origin", $"means of {run.Best!.Estimate!.Count} evaluations");

        Assert.Contains(run.Best.Value, await tab.ReadAsync<double[]>($"{means}.x"));
        Assert.All(await tab.ReadAsync<double[]>($"{means}.error_y.array"), halfWidth => Assert.InRange(halfWidth, 1e-6, 1));
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task A_report_of_a_fit_has_its_standard_errors_offline()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        await server.RunAsync("fit", "seed = 1\nvariables.b = { min = -5, max = 5, size = 2 }\nobjective.residuals = 'b[0] + b[1] * [-1, 0, 1] - [0, 2, 1]'\nstop.evaluations = 60");
        using var folder = new TempFolder();
        await using (var file = File.Create(folder.PathOf("fit.html")))
        {
            await HtmlReport.WriteAsync(server.Client, "fit", file);
        }

        await using var tab = await chromium.OpenAsync(new Uri(folder.PathOf("fit.html")).AbsoluteUri, offline: true);

        // The squares sum to 1.5 with one degree of freedom, so the errors are √(1.5/3) and √(1.5/2).
        await tab.UntilTextAsync("#errors", "0.707");
        await tab.UntilTextAsync("#errors", "0.866");
        await tab.IsFaultlessAsync();
    }

    /// <summary>With the mouse, since Plotly takes clicks on a layer above its marks, and only for what is hovered.</summary>
    private static async Task ClickAsync(Tab tab, string selector)
    {
        var place = await tab.ReadAsync<decimal[]>(
            $"(mark => (mark.scrollIntoView({{ block: 'center' }}), (box => [box.x + box.width / 2, box.y + box.height / 2])(mark.getBoundingClientRect())))(document.querySelector('{selector}'))");
        await tab.Page.Mouse.MoveAsync(place[0], place[1]);
        await tab.UntilAsync($"document.querySelector('{selector.Split(' ')[0]} .hovertext')");
        await tab.Page.Mouse.ClickAsync(place[0], place[1]);
    }
}
