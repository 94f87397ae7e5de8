using System.Globalization;
using System.Net;
using System.Net.ServerSentEvents;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace OrleansPso.Web.Tests;

public sealed class RunEventsTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task Events_go_on_after_a_reconnect()
    {
        Needs.Unix();
        using var folder = new TempFolder();
        var (count, gate) = (folder.PathOf("count"), folder.PathOf("gate"));
        var holdsAfterEight = $"echo >> {count}; while [ $(wc -l < {count}) -gt 8 ] && [ ! -e {gate} ]; do sleep 0.05; done; echo $0";
        await server.SubmitAsync("followed", TestProblems.Script(holdsAfterEight).Replace("1000000", "20"));

        var before = await ListenAsync("followed", lastId: null).Where(item => item.EventType == "evaluation").Take(5).ToListAsync();
        folder.Write("gate", "");
        var after = await ListenAsync("followed", before[^1].EventId).ToListAsync();

        var ids = before.Concat(after).Where(item => item.EventType == "evaluation").Select(item => int.Parse(item.EventId!, CultureInfo.InvariantCulture));
        Assert.Equal(Enumerable.Range(1, 20), ids);
        Assert.Equal(("end", "finished"), (after[^1].EventType, JsonElement.Parse(after[^1].Data).GetProperty("status").GetString()));
    }

    [Fact]
    public async Task A_run_goes_on_while_its_readers_are_stalled()
    {
        // Over 10 MB of evaluations, which is more than the buffers between the two ends hold.
        await server.RunAsync("ignored", TestProblems.Sphere(dimensions: 500, particles: 20, evaluations: 1500));
        using var events = await StallAsync("/api/runs/ignored/events");
        using var export = await StallAsync("/api/runs/ignored/export");
        using var charts = await StallAsync("/views/runs/ignored/charts");

        await server.Client.ResumeAsync("ignored", 2000);

        Assert.Equal(2000, (await server.EndOfAsync("ignored")).Evaluations);
        Assert.Equal(2000, (await server.GetAsync("/views/runs/ignored/convergence")).GetProperty("evaluations").GetInt64());
    }

    private async IAsyncEnumerable<SseItem<string>> ListenAsync(string run, string? lastId)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"/api/runs/{run}/events");
        if (lastId is not null)
        {
            request.Headers.Add("Last-Event-ID", lastId);
        }

        using var patience = new CancellationTokenSource(Eventually.Patience);
        using var response = await server.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token))
        {
            yield return item;
        }
    }

    /// <summary>Asks for something, and reads no further than the status line.</summary>
    private async Task<TcpClient> StallAsync(string path)
    {
        var reader = new TcpClient(AddressFamily.InterNetwork) { ReceiveBufferSize = 1024 };
        await reader.ConnectAsync(IPAddress.Loopback, new Uri(server.Origin).Port);
        await reader.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"GET {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {server.Token}\r\n\r\n"));
        var status = new byte[12];
        await reader.GetStream().ReadExactlyAsync(status);
        Assert.Equal("HTTP/1.1 200", Encoding.ASCII.GetString(status));
        return reader;
    }
}
