using k8s;

namespace OrleansPso.Cli.Tests;

public class ComposeFileTests
{
    [Fact]
    public async Task There_is_no_built_in_password()
    {
        var result = await ConfigAsync(password: "");

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains("Put POSTGRES_PASSWORD in a file named .env", result.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Compose_resolves_it_to_a_supervised_cluster_whose_silos_can_be_scaled()
    {
        var result = (await ConfigAsync(password: "p@ss/word")).Expect(0);
        var services = Table(KubernetesYaml.Deserialize<Dictionary<string, object>>(result.Stdout)["services"]);
        var (postgres, silo, web) = (Table(services["postgres"]), Table(services["silo"]), Table(services["web"]));

        Assert.Equal("p@ss/word", Table(postgres["environment"])["POSTGRES_PASSWORD"]);
        Assert.Equal("p@ss/word", Table(silo["environment"])["PGPASSWORD"]);
        Assert.Equal("service_healthy", Table(Table(silo["depends_on"])["postgres"])["condition"]);
        Assert.All([postgres, silo, web], service => Assert.Equal("unless-stopped", service["restart"]));
        Assert.All([postgres, silo], service => Assert.False(service.ContainsKey("ports") || service.ContainsKey("container_name")));
        Assert.All([silo, web], service => DeployTools.AssertPsoAccepts(((List<object>)service["command"]).Select(word => $"{word}")));
        Assert.StartsWith("1h", (string)silo["stop_grace_period"], StringComparison.Ordinal);
    }

    private static Dictionary<object, object> Table(object value) => (Dictionary<object, object>)value;

    // It reads a copy, beside which no developer's .env lies. `config` needs no container engine.
    private static async Task<PsoOutcome> ConfigAsync(string password)
    {
        var compose = Needs.Program("docker-compose");
        using var folder = new TempFolder();
        folder.Write("docker-compose.yml", File.ReadAllText(Repository.PathOf("docker-compose.yml")));
        return await DeployTools.RunAsync(folder.Path, $"POSTGRES_PASSWORD={password}", "PSO_DRAIN_TIME=", compose, "config");
    }
}
