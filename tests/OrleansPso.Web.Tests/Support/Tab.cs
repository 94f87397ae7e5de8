using System.Collections.Concurrent;
using PuppeteerSharp;

namespace OrleansPso.Web.Tests;

/// <summary>A page in the browser, with what it asked for and what went wrong in it.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public static readonly string[] Charts = ["convergence", "swarm", "diversity", "timeline", "parallel"];

    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = (int)Eventually.Patience.TotalMilliseconds;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue($"{logged.Message.Text} {logged.Message.Location?.URL}");
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Exceptions, failed requests and breaches of the content security policy.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public Task<T> ReadAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task<string> TextAsync(string selector) => ReadAsync<string>($"document.querySelector('{selector}')?.textContent ?? ''");

    /// <summary>Waits for a condition in the page, and gives up at the page's first error.</summary>
    public Task UntilAsync(string condition) => Eventually.True(
        async () =>
        {
            Assert.Empty(Errors);
            return await ReadAsync<bool>($"Boolean({condition})");
        },
        condition);

    public Task UntilTextAsync(string selector, string text) => Eventually.True(async () => (await TextAsync(selector)).Contains(text), $"{selector} shows {text}");

    public Task UntilDrawnAsync() => UntilAsync(string.Join(" && ", Charts.Select(chart => $"document.querySelector('#{chart} .trace path')")));

    public Task PressAsync(string within, string label) =>
        Page.EvaluateExpressionAsync($"[...document.querySelectorAll('{within} button')].find(button => button.textContent === '{label}').click()");

    /// <summary>An expression for one trace of a chart.</summary>
    public static string Trace(string chart, string name) => $"document.getElementById('{chart}').data?.find(trace => trace.name === '{name}')";

    /// <summary>The pages catch what their scripts throw and show it, so that counts as an error too.</summary>
    public async Task IsFaultlessAsync()
    {
        Assert.Empty(Errors);
        Assert.Equal("", await TextAsync("#trouble"));
        Assert.False(await ReadAsync<bool>("'hacked' in window"));
    }

    public async ValueTask DisposeAsync() => await Page.BrowserContext.CloseAsync();
}
