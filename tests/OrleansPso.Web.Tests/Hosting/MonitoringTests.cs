namespace OrleansPso.Web.Tests;

public sealed class MonitoringTests(WebServer server) : IClassFixture<WebServer>
{
    [Fact]
    public async Task The_health_check_needs_neither_token_nor_known_host()
    {
        using var http = server.Anonymous();
        http.DefaultRequestHeaders.Host = "pod.example";

        Assert.Equal("ok", await http.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Metrics_count_what_the_silo_did()
    {
        Needs.Unix();
        await server.RunAsync("measured", TestProblems.Mixed);

        var metrics = await server.Http.GetStringAsync("/metrics");

        Assert.Matches(@"(?m)^pso_evaluations_total\S* [1-9]", metrics);
        Assert.Matches(@"(?m)^pso_failures_total\S* [1-9]", metrics);
        Assert.Matches(@"(?m)^pso_evaluation_duration_seconds_count\S* [1-9]", metrics);
        Assert.Matches(@"(?m)^pso_slots_busy\S* \d", metrics);
        Assert.Matches(@"(?m)^pso_points_waiting\S* \d", metrics);
    }
}
