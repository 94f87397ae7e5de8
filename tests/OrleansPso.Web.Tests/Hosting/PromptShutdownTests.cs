using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace OrleansPso.Web.Tests;

public sealed class PromptShutdownTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task An_open_stream_is_cut_when_the_host_stops()
    {
        // A silo waits as long as its evaluations take, and the dashboard's log would stream for an hour.
        server.App.Services.GetRequiredService<IOptions<HostOptions>>().Value.ShutdownTimeout = Timeout.InfiniteTimeSpan;
        using var log = await server.Http.GetAsync("/dashboard/Trace", HttpCompletionOption.ResponseHeadersRead);

        await server.App.StopAsync().WaitAsync(Eventually.Patience);

        await Assert.ThrowsAsync<HttpRequestException>(log.Content.ReadAsStringAsync);
    }
}
