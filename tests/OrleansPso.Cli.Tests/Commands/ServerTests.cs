using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace OrleansPso.Cli.Tests;

/// <summary><c>serve</c>, <c>silo</c>, and the other commands on a cluster.</summary>
public sealed class ServerTests : Workspace
{
    public ServerTests() => Needs.SlowTests();

    [Fact]
    public async Task Serve_says_when_it_is_ready_and_stops_on_a_signal()
    {
        Needs.Unix();
        using var server = Pso.Start(Folder.Path, "serve", "--http", "http://127.0.0.1:0");
        var link = new Uri(Regex.Match(await server.WaitForLineAsync(" ready "), @"http://\S+").Value);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        Assert.Equal(HttpStatusCode.OK, (await http.GetAsync(new Uri(link, "/healthz"))).StatusCode);
        (await PsoAsync("run", "bowl.toml", "--http", link.Authority)).ExpectRefusal("the port is in use");
        server.Signal("TERM");

        (await server.WaitForExitAsync()).Expect();
    }

    [Fact]
    public async Task On_a_cluster_a_run_outlives_its_watcher_and_a_silo_drains_until_told_twice()
    {
        Needs.Unix();
        await using var postgres = await PostgresServer.CreateAsync();
        var url = await postgres.CreateDatabaseAsync();
        var environment = new Dictionary<string, string?> { ["PSO_CLUSTER"] = url };
        using var silo = Pso.Start(Folder.Path, environment, "silo", "--slots", "1", "--silo-port", "0", "--gateway-port", "0");
        var port = Regex.Match(await silo.WaitForLineAsync(" ready "), @":(\d+) ready").Groups[1].Value;
        (await PsoAsync("silo", "--cluster", url, "--silo-port", port, "--gateway-port", "0")).ExpectRefusal("in use");

        using var run = await StartGatedAsync("--cluster", url, "--http", "127.0.0.1:0");
        run.Signal("INT");
        var left = (await run.WaitForExitAsync()).Expect(130);
        left.Stderr.Mentions("/runs/gated", "The run goes on", "pso watch gated --cluster", "pso cancel gated");

        silo.Signal("TERM");
        await silo.WaitForLineAsync("Draining");
        var detached = (await PsoAsync("run", "bowl.toml", "--detach", "--json", "--cluster", url)).Expect();
        Assert.Equal("running", detached.Json().Standing().Status);
        Assert.True(await IsWaiterAliveAsync());
        silo.Signal("TERM");
        var drained = (await silo.WaitForExitAsync()).Expect();
        Assert.False(await IsWaiterAliveAsync());

        (await Pso.RunAsync(Folder.Path, environment, "cancel", "gated")).Expect().Stdout.Mentions("after 2 evaluations");
        (await Pso.RunAsync(Folder.Path, environment, "list", "--store", "local")).Expect().Stderr.Mentions("no runs in local");
        Assert.DoesNotContain(postgres.Password, $"{left}{detached}{drained}", StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_database_that_cannot_be_reached_is_told_in_one_line()
    {
        // Bound but not listening: the port is ours, and refuses.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var silo = await PsoAsync("silo", "--cluster", $"postgres://me:hush@{closed.LocalEndPoint}/db");

        silo.ExpectRefusal($"Can't use the database postgres://me@{closed.LocalEndPoint}/db");
    }
}
