using OrleansPso.Storage;
using OrleansPso.Web.Hosting;

namespace OrleansPso.Web.Tests;

public sealed class RunPageTests(WebServer server, Chromium chromium) : IClassFixture<WebServer>
{
    [Fact]
    public async Task A_live_run_updates_until_it_is_cancelled_from_the_page()
    {
        Needs.SlowTests();
        // Skipping later would leave the run in the slots that the other tests need.
        Needs.Program("chromium");
        Needs.Unix();
        using var folder = new TempFolder();
        await server.SubmitAsync("live", TestProblems.Script($"until [ -e {folder.PathOf("gate")} ]; do sleep 0.1; done; sleep 0.1; echo $0"));
        await using var tab = await chromium.OpenAsync(server.App.WebLink("live"));
        await tab.UntilAsync("document.getElementById('convergence').dataset.empty.startsWith('No evaluation')");
        Assert.Equal($"{server.Origin}/runs/live", tab.Page.Url);

        folder.Write("gate", "");
        await tab.UntilDrawnAsync();
        var end = $"{Tab.Trace("convergence", "best so far")}.x.at(-1)";
        await tab.UntilAsync($"{end} > {await tab.ReadAsync<long>(end)}");

        await tab.Page.ClickAsync("#cancel");
        await tab.Page.ClickAsync("#confirm-cancel");
        await tab.UntilTextAsync("#status", "cancelled");
        Assert.Equal(RunStatus.Cancelled, (await server.Client.GetAsync("live")).Status);
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task Each_neighborhood_is_shown_with_its_kind_its_particles_and_its_best_over_time()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        var run = await server.RunAsync("searches", """
            seed = 2
            [variables]
            x = { min = -5, max = 5, size = 2 }
            [objective]
            function = "rastrigin"
            [swarm]
            particles = 24
            [stop]
            evaluations = 1500
            """);
        await using var tab = await chromium.OpenAsync(server.App.WebLink("searches"));
        await tab.UntilAsync($"{Tab.Trace("neighborhood-chart", "0 trust-region")}?.x.length > 10");

        const string Rows = "[...document.querySelectorAll('#neighborhoods tbody tr')]";
        await tab.UntilAsync($"{Rows}.filter(row => row.className === '').length > 1");
        Assert.Equal(24, await tab.ReadAsync<int>($"{Rows}.filter(row => row.className === '').reduce((sum, row) => sum + Number(row.cells[1].textContent), 0)"));
        Assert.Equal(1500, await tab.ReadAsync<int>($"{Rows}.reduce((sum, row) => sum + Number(row.cells[2].textContent.replace(',', '')), 0)"));
        Assert.Equal(run.Best!.Value, await tab.ReadAsync<double>("Math.min(...document.getElementById('neighborhood-chart').data.flatMap(trace => trace.y))"));

        await tab.PressAsync("#neighborhood-mode", "Particles");
        await tab.UntilAsync($"Math.max(...{Tab.Trace("neighborhood-chart", "0 trust-region")}.y) === 24");
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task The_swarm_plays_over_contours_and_on_a_surface()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        var best = (await server.RunAsync("peaks", TestProblems.Peaks(80))).Best!;
        await using var tab = await chromium.OpenAsync(server.App.WebLink("peaks"));
        await tab.UntilDrawnAsync();

        Assert.Equal(best.Variables.GetProperty("y").GetDouble(), await tab.ReadAsync<double>($"{Tab.Trace("swarm", "gBest")}.y[0]"));
        Assert.Equal(20, await tab.ReadAsync<int>($"{Tab.Trace("swarm", "pBest")}.x.length"));
        await tab.UntilAsync($"document.querySelector('#swarm .contour path') && {Tab.Trace("swarm", "velocity")}.x.length > 0");

        await tab.Page.FocusAsync("#scrub");
        await tab.Page.Keyboard.PressAsync("Home");
        await tab.UntilTextAsync("#moment", "iteration 1");
        await tab.Page.ClickAsync("#play");
        await tab.UntilTextAsync("#moment", "iteration 4");

        await tab.PressAsync("#swarm-mode", "3-D");
        await tab.UntilAsync("document.querySelector('#swarm #scene canvas')");
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task Every_kind_of_variable_fits_a_phone_and_markup_stays_text()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        const string Name = "<img src=x onerror=window.hacked=1> 50% {{body}} é#?";
        Needs.Unix();
        await server.RunAsync(Name, TestProblems.Mixed);
        await using var tab = await chromium.OpenAsync(server.App.WebLink(Name), width: 375);
        await tab.UntilDrawnAsync();
        await tab.UntilTextAsync("#notes", "sits on a bound: x (upper)");

        Assert.Equal(Name, await tab.TextAsync("#name"));
        Assert.Contains(TestProblems.Markup, await tab.TextAsync("#failures pre"));
        Assert.Equal(3, await tab.ReadAsync<double>($"{Tab.Trace("convergence", "best so far")}.y.at(-1)"));
        Assert.Equal("log", await tab.ReadAsync<string>("document.getElementById('swarm').layout.yaxis.type"));

        await tab.Page.SelectAsync("#swarm-y", "1");
        await tab.UntilTextAsync("#swarm .ytick text", "<img src=x");

        var ink = "document.getElementById('swarm').layout.font.color";
        var light = await tab.ReadAsync<string>(ink);
        await tab.Page.ClickAsync("#theme");
        Assert.NotEqual(light, await tab.ReadAsync<string>(ink));
        Assert.Equal(375, await tab.ReadAsync<int>("document.documentElement.scrollWidth"));
        await tab.IsFaultlessAsync();
    }

    [Fact]
    public async Task An_unknown_run_and_a_missing_token_have_pages_that_say_so()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        await using var tab = await chromium.OpenAsync($"{server.Origin}/runs/absent");
        Assert.Equal("Token needed", await tab.TextAsync("h1"));

        await tab.Page.TypeAsync("input", server.Token);
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.ClickAsync("main button"));

        Assert.Contains("There is no run named 'absent'", await tab.TextAsync("main"));
    }
}
