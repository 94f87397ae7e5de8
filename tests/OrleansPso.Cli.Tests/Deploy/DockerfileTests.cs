using System.Globalization;

namespace OrleansPso.Cli.Tests;

public class DockerfileTests
{
    [Fact]
    public void The_image_does_not_run_as_root() => Assert.NotEqual(0, int.Parse(Dockerfile.User, CultureInfo.InvariantCulture));

    [Theory]
    [InlineData(".env")]
    [InlineData(".pso/runs.db")]
    [InlineData("src/OrleansPso.Cli/obj/project.assets.json")]
    public void Secrets_stores_and_local_builds_are_not_sent_to_the_build(string path) => Assert.False(Dockerfile.IsInContext(path));

    [Fact]
    public async Task Its_own_commands_publish_a_silo_that_gets_healthy_serves_a_run_and_stops_on_sigterm()
    {
        Needs.SlowTests();
        Needs.Linux();
        await using var postgres = await PostgresServer.CreateAsync();
        using var root = new TempFolder();
        var port = FreePort.Next();

        // As in the Compose file and the manifests, the password is not a part of the URL.
        var url = (await postgres.CreateDatabaseAsync()).Replace($":{postgres.Password}", "");

        Dockerfile.CopyContext(root.PathOf("source"));
        (await DeployTools.RunAsync(root.PathOf("source"), ["MSBUILDDISABLENODEREUSE=1", .. Relocate(Dockerfile.Publish)])).Expect(0);
        (await DeployTools.RunAsync(root.Path, Relocate(Dockerfile.HealthCheck))).Expect(1);

        using var silo = Start([.. Dockerfile.Command, "--silo-port", "0", "--gateway-port", "0"]);
        await silo.WaitForLineAsync("ready");
        (await DeployTools.RunAsync(root.Path, Relocate(Dockerfile.HealthCheck))).Expect(0);

        root.Write("p.toml", "[variables]\nx = { min = 0, max = 1 }\n[objective]\ncommand = ['echo', '{{x}}']\n[stop]\nevaluations = 10");
        using var client = Start(["run", "p.toml", "--json"]);
        var result = (await client.WaitForExitAsync()).Expect(0).Json();
        Assert.Equal((10, 0), (result.GetProperty("evaluations").GetInt32(), result.GetProperty("failed").GetInt32()));
        Assert.False(Directory.Exists(root.PathOf(".pso")), "Compose starts a client in a folder that is read-only.");

        silo.Signal("TERM");
        (await silo.WaitForExitAsync()).Expect(0);

        Pso Start(string[] arguments) =>
            DeployTools.Start(root.Path, [$"PSO_CLUSTER={url}", $"PGPASSWORD={postgres.Password}", .. Relocate([.. Dockerfile.Entrypoint, .. arguments])]);

        // The container's paths move into the test's folder, and its port to a free one on loopback.
        string[] Relocate(string[] command) => Array.ConvertAll(
            command, word => word.StartsWith('/') ? root.Path + word : word.Replace("0.0.0.0", "127.0.0.1").Replace("8080", $"{port}"));
    }
}
