using OrleansPso.Web.Hosting;

namespace OrleansPso.Web.Tests;

public sealed class RunListTests(WebServer server, Chromium chromium) : IClassFixture<WebServer>
{
    [Fact]
    public async Task Runs_appear_in_the_list_and_are_compared_on_one_plot()
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        await using var tab = await chromium.OpenAsync(server.App.WebLink());
        await tab.UntilAsync("!document.getElementById('no-runs').hidden");

        var first = await server.RunAsync("first", TestProblems.Peaks(seed: 1));
        var second = await server.RunAsync("<b>second & last", TestProblems.Peaks(seed: 2));
        await tab.UntilTextAsync("#count", "2 runs, none running");
        Assert.Equal(second.Name, await tab.TextAsync("#rows a"));
        await tab.Page.ClickAsync("#rows tr:first-child input");
        await tab.Page.ClickAsync("#rows tr:last-child input");
        await Task.WhenAll(tab.Page.WaitForNavigationAsync(), tab.Page.ClickAsync("#compare"));

        await tab.UntilAsync("document.getElementById('convergence').data");
        Assert.Equal([second.Best!.Value, first.Best!.Value], await tab.ReadAsync<double[]>("document.getElementById('convergence').data.map(curve => curve.y.at(-1))"));
        await tab.IsFaultlessAsync();
    }
}
