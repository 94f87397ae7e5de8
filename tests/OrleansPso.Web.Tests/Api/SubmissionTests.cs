using System.Net.Http.Json;
using System.Text;
using OrleansPso.Web.Api;

namespace OrleansPso.Web.Tests;

public sealed class SubmissionTests(WebServer server) : IClassFixture<WebServer>
{
    private const string Reader = """
        [variables]
        x = { min = 0, max = 1 }
        [objective]
        command = ["./read.sh"]
        files = ["data/answer.txt"]
        [stop]
        evaluations = 100
        """;

    [Fact]
    public async Task Files_and_settings_travel_with_the_problem()
    {
        Needs.Unix();
        object[] files = [new { path = "read.sh", text = "#!/bin/sh\ncat data/answer.txt\n", executable = true }, new { path = "data/answer.txt", base64 = "42\n"u8.ToArray() }];

        using var response = await server.Http.PostAsJsonAsync("/api/runs", new { name = "with files", problem = Reader, set = new[] { "stop.evaluations=3" }, files });

        Assert.Equal((201, "/api/runs/with%20files"), ((int)response.StatusCode, response.Headers.Location?.OriginalString));
        var run = await server.EndOfAsync("with files");
        Assert.Equal((3, 42), (run.Evaluations, run.Best!.Value));
    }

    [Fact]
    public async Task A_run_begins_with_the_results_of_a_stored_run_and_of_a_posted_export()
    {
        await server.RunAsync("stored", TestProblems.Peaks(20));
        var export = "status,value,feasible," + string.Join(',', (await server.Client.GetAsync("stored")).Variables.Columns) + "\nok,1,true,0.123,0.456";

        using var response = await server.Http.PostAsJsonAsync(
            "/api/runs", new { name = "warm", problem = TestProblems.Peaks(20), from = new[] { "stored", "old.csv" }, files = new[] { new { path = "old.csv", text = export } } });

        Assert.Equal(201, (int)response.StatusCode);
        await server.EndOfAsync("warm");
        Assert.Equal(21, (await server.GetAsync("/api/runs/warm")).GetProperty("imported").GetInt32());
        Assert.Equal(20, (await server.GetAsync("/api/runs/warm/evaluations")).GetProperty("evaluations").GetArrayLength());
    }

    [Fact]
    public async Task A_bare_problem_file_is_taken_as_it_was_saved()
    {
        using var body = new ByteArrayContent([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(TestProblems.Peaks(20).ReplaceLineEndings("\r\n"))]);
        body.Headers.ContentType = new("application/toml");

        await server.Http.PostAsync("/api/runs?name=bare", body).IsJsonAsync(201);

        Assert.Equal(20, (await server.EndOfAsync("bare")).Evaluations);
        await server.Http.PostAsync("/api/runs?name=bare", body).IsRefusedAsync(409, "'bare' already exists");
    }

    [Fact]
    public async Task The_servers_own_files_are_out_of_reach()
    {
        using var folder = new TempFolder();
        var problem = TestProblems.Script("cat secret.txt").Replace("cache = false", $"files = ['{folder.Write("secret.txt", "1")}']");

        await server.Http.PostAsJsonAsync("/api/runs", new { problem }).IsRefusedAsync(400, "problem.toml:7");
    }

    [Theory]
    [InlineData("", "JSON object")]
    [InlineData("null", "It is null")]
    [InlineData("{}", "missing required properties including: 'problem'")]
    [InlineData("""{"problem": 1}""", "$.problem")]
    [InlineData("""{"problem": null}""", "$.problem")]
    [InlineData("""{"problem": "", "nmae": "a"}""", "'nmae'")]
    [InlineData("""{"problem": "", "name": "../x"}""", "'../x' is not allowed")]
    [InlineData("""{"problem": "", "set": [null]}""", "'set' holds a null")]
    [InlineData("""{"problem": "", "files": [{"path": "a"}]}""", "exactly one of")]
    [InlineData("""{"problem": "", "files": [{"path": "a", "base64": "!"}]}""", "$.files[0].base64")]
    [InlineData("""{"problem": "", "files": [{"path": "../../x", "text": ""}]}""", "'../../x' is refused")]
    [InlineData("""{"problem": "[variables]\nx = { min = 2, max = 1 }"}""", "problem.toml:2")]
    public Task A_bad_body_is_refused_with_its_cause(string body, string cause) =>
        server.Http.PostAsync("/api/runs", new StringContent(body, Encoding.UTF8, "application/json")).IsRefusedAsync(400, cause);

    [Fact]
    public async Task A_body_of_another_type_or_of_none_is_refused()
    {
        await server.Http.PostAsync("/api/runs", new FormUrlEncodedContent([])).IsRefusedAsync(415, "application/x-www-form-urlencoded");
        await server.Http.PostAsync("/api/runs", null).IsRefusedAsync(415, "must be application/json");
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/runs") { Content = new ByteArrayContent(new byte[Submission.MostBytes + 1]) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.ExpectContinue = true;

        await server.Http.SendAsync(request).IsRefusedAsync(413, $"{Submission.MostBytes} bytes");
    }
}
