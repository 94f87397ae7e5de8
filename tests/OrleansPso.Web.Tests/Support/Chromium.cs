using OrleansPso.Web.Tests;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace OrleansPso.Web.Tests;

/// <summary>One headless browser for all tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Quiet =
    [
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run", "--no-proxy-server",
        "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
    ];

    private readonly Lazy<Task<IBrowser>> _browser = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Needs.Program("chromium"),
        Timeout = (int)Eventually.Patience.TotalMilliseconds,

        // WebGL needs a software renderer here, and Chromium refuses to start its sandbox as root.
        Args = [.. Quiet, "--use-angle=swiftshader", "--enable-unsafe-swiftshader", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
    }));

    public async ValueTask DisposeAsync()
    {
        if (_browser.IsValueCreated)
        {
            await (await _browser.Value).DisposeAsync();
        }
    }

    /// <summary>Opens a link with no cookies and an empty cache.</summary>
    internal async Task<Tab> OpenAsync(string url, int width = 1280, bool offline = false)
    {
        Needs.SlowTests();
        Needs.Program("chromium");
        var tab = new Tab(await (await (await _browser.Value).CreateBrowserContextAsync()).NewPageAsync());
        await tab.Page.SetViewportAsync(new() { Width = width, Height = 900 });
        await tab.Page.SetOfflineModeAsync(offline);
        await tab.Page.GoToAsync(url);
        return tab;
    }
}
