using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace OrleansPso.Web.Tests;

public sealed partial class LogTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task The_dashboards_trace_never_shows_the_token_of_a_link()
    {
        using var patience = new CancellationTokenSource(Eventually.Patience);
        using var response = await server.Http.GetAsync("/dashboard/Trace", HttpCompletionOption.ResponseHeadersRead, patience.Token);
        using var trace = new StreamReader(await response.Content.ReadAsStreamAsync(patience.Token));
        using var visitor = server.Anonymous();

        (await visitor.GetAsync($"/?token={server.Token}", patience.Token)).Dispose();
        LogMark(server.App.Services.GetRequiredService<ILogger<LogTests>>());

        for (var line = ""; !line.Contains("the visit is over", StringComparison.Ordinal); line = await trace.ReadLineAsync(patience.Token) ?? throw new EndOfStreamException())
        {
            Assert.DoesNotContain(server.Token, line, StringComparison.Ordinal);
        }
    }

    [LoggerMessage(LogLevel.Information, "the visit is over")]
    private static partial void LogMark(ILogger logger);
}
