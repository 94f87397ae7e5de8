namespace OrleansPso.Cli.Tests;

public sealed class DatabaseTroubleTests
{
    public DatabaseTroubleTests() => Needs.SlowTests();

    [Fact]
    public async Task Behind_PgBouncer_no_evaluation_is_lost_to_an_outage_or_a_changed_password()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        using var bouncer = await PgBouncer.StartAsync(cluster.Postgres);
        var (server, pooled) = (cluster.Postgres, bouncer.Before(cluster.Url));
        var silo = await cluster.AddSiloAsync(slots: 3, new Dictionary<string, string?> { ["PSO_CLUSTER"] = pooled });
        var problem = new GatedProblem(cluster.Folder, "pooled", 24);
        problem.HoldAfter(5);
        using var client = Pso.Start(cluster.Folder.Path, "run", problem.Path, "--json", "--cluster", pooled);
        await problem.LaunchedAsync(5 + 3);

        await server.ExecuteAsync(cluster.Url, "ALTER USER pso PASSWORD 'rotated'");
        await server.StopAsync();
        await StrikesAsync("server login has been failing");
        await server.StartAsync();
        problem.OpenGate();
        await Eventually.True(() => bouncer.Log.Contains("password authentication failed", StringComparison.Ordinal) && problem.Finished == 5 + 3);
        await server.ExecuteAsync(cluster.Url.Replace(server.Password, "rotated", StringComparison.Ordinal), $"ALTER USER pso PASSWORD '{server.Password}'");

        Assert.Equal(24, (await client.WaitForExitAsync()).Expect().Json().Number("evaluations"));
        Assert.Equal((24, 0), (problem.Launches.Length, problem.Repeats));
        Assert.Equal("0", await server.ExecuteAsync(cluster.Url, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"));
        Assert.DoesNotContain(server.Password, silo.Process.Stderr, StringComparison.Ordinal);

        Task StrikesAsync(string error) =>
            Eventually.True(() => silo.Process.Stderr.Split('\n').Any(line => line.Contains("The store of", StringComparison.Ordinal) && line.Contains(error, StringComparison.Ordinal)));
    }
}
