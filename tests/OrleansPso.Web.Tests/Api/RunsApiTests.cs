using System.Text.Json;
using OrleansPso.Client;

namespace OrleansPso.Web.Tests;

public sealed class RunsApiTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task Pages_and_exports_hold_every_evaluation_once()
    {
        var run = await server.RunAsync("paged", TestProblems.Peaks(50));
        var (rows, pages, next, more) = (new List<string>(), 0, 0L, true);
        for (; more; pages++)
        {
            var page = await server.GetAsync($"/api/runs/paged/evaluations?limit=20&after={next}");
            rows.AddRange(page.GetProperty("evaluations").EnumerateArray().Select(row => row.GetRawText()));
            (next, more) = (page.GetProperty("next").GetInt64(), page.GetProperty("more").GetBoolean());
        }

        Assert.Equal((50, 3), (rows.Count, pages));
        Assert.Equal(rows.Order(), (await server.Http.GetStringAsync("/api/runs/paged/export?format=jsonl")).TrimEnd().Split('\n').Order());
        Assert.Equal(run.Best!.Value, (await server.GetAsync("/api/runs/paged")).GetProperty("best").GetProperty("value").GetDouble());
        Assert.Contains((await server.GetAsync("/api/runs")).EnumerateArray(), listed => listed.GetProperty("run").GetString() == "paged");

        using var csv = new MemoryStream();
        await server.Client.ExportAsync("paged", csv, ExportFormat.Csv);
        using var download = await server.Http.GetAsync("/api/runs/paged/export");
        Assert.Equal("paged.csv", download.Content.Headers.ContentDisposition!.FileName);
        Assert.Equal(csv.ToArray(), await download.Content.ReadAsByteArrayAsync());
    }

    [Fact]
    public async Task A_run_is_cancelled_and_resumed()
    {
        Needs.Unix();
        await server.SubmitAsync("paused", TestProblems.Script("sleep 0.05; echo $0"));
        await server.Http.PostAsync("/api/runs/paused/resume", null).IsRefusedAsync(409, "already running");

        var cancelled = await server.Http.PostAsync("/api/runs/paused/cancel", null).IsJsonAsync();
        var total = cancelled.GetProperty("evaluations").GetInt64() + 10;
        await server.Http.PostAsync($"/api/runs/paused/resume?evaluations={total}", null).IsJsonAsync();

        Assert.Equal("cancelled", cancelled.GetProperty("status").GetString());
        Assert.Equal(total, (await server.EndOfAsync("paused")).Evaluations);
        await server.Http.PostAsync("/api/runs/paused/cancel", null).IsRefusedAsync(409, "already finished");
    }

    [Theory]
    [InlineData("GET", "/api/runs/absent", 404, "no run named 'absent'")]
    [InlineData("GET", "/api/runs/absent/events", 404, "no run named")]
    [InlineData("GET", "/api/runs/absent/explain", 404, "no run named")]
    [InlineData("GET", "/api/runs/absent/export", 404, "no run named")]
    [InlineData("GET", "/api/runs/..%5Cx", 400, "not allowed")]
    [InlineData("GET", "/api/runs/a/evaluations?limit=0", 400, "from 1 to 10000, but is 0")]
    [InlineData("GET", "/api/runs/a/evaluations?after=-1", 400, "at least 0, but is -1")]
    [InlineData("GET", "/api/runs/a/evaluations?after=soon", 400, "soon")]
    [InlineData("GET", "/api/runs/a/export?format=xls", 400, "csv or jsonl")]
    [InlineData("POST", "/api/runs/a/resume?evaluations=0", 400, "at least 1")]
    [InlineData("GET", "/api/runs/a/cancel", 405, "takes POST")]
    [InlineData("GET", "/api/walks", 404, "nothing at /api/walks")]
    public Task A_bad_request_is_refused_with_its_cause(string method, string path, int status, string cause) =>
        server.Http.SendAsync(new(new(method), path)).IsRefusedAsync(status, cause);

    [Fact]
    public async Task The_OpenAPI_document_describes_what_is_sent()
    {
        await server.RunAsync("described", TestProblems.Peaks(20));
        var document = await server.GetAsync("/api/openapi.json");
        var (run, page) = (await server.GetAsync("/api/runs/described"), await server.GetAsync("/api/runs/described/evaluations"));

        Assert.Equal(
            ["", "/{run}", "/{run}/cancel", "/{run}/evaluations", "/{run}/events", "/{run}/explain", "/{run}/export", "/{run}/resume"],
            Names(document.GetProperty("paths")).Select(path => path["/api/runs".Length..]));
        foreach (var (schema, sent) in new[] { ("Run", run), ("Best", run.GetProperty("best")), ("EvaluationPage", page), ("Evaluation", page.GetProperty("evaluations")[0]) })
        {
            var required = document.GetProperty("components").GetProperty("schemas").GetProperty(schema).GetProperty("required");
            Assert.Equal(Names(sent), required.EnumerateArray().Select(name => name.GetString()!).Order(StringComparer.Ordinal));
        }

        static IEnumerable<string> Names(JsonElement json) => json.EnumerateObject().Select(property => property.Name).Order(StringComparer.Ordinal);
    }
}
