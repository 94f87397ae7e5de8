using System.Text.Json;

namespace OrleansPso.Cli.Tests;

public sealed class AnswerTests
{
    private const string Goals = """
        [derived]
        near = "value + (x[0] - 1)^2 + x[1]^2"
        far = "abs(x[0] + 2) + x[2]^2"
        [goals]
        near = "minimize"
        far = "minimize"
        """;

    private const string Noise = """
        value = "value + (x[0] - 1)^2 + x[1]^2 + x[2]^2"
        noisy = true
        """;

    /// <summary>The kill strikes while the noisy run confirms its answer.</summary>
    [Theory]
    [InlineData(Goals, "front")]
    [InlineData(Noise, "best")]
    public async Task A_front_and_a_confirmed_mean_are_the_same_on_a_cluster_and_across_a_kill(string aim, string answer)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots: 2);
        var problem = new GatedProblem(cluster.Folder, "aimed", 80, swarm: "", aim);
        var script = cluster.Folder.PathOf("aimed/model.sh");
        File.WriteAllText(script, File.ReadAllText(script).Replace("echo 0", "echo 0.$((PSO_SEED % 10))", StringComparison.Ordinal));

        problem.HoldAfter(73);
        using (var run = Pso.Start(cluster.Folder.Path, "run", problem.Path, "--name", "aimed"))
        {
            await problem.LaunchedAsync(74);
            run.Kill();
        }

        problem.OpenGate();
        var resumed = (await Pso.RunAsync(cluster.Folder.Path, "resume", "aimed", "--json")).Expect().Json();
        var clustered = (await cluster.RunAsync("run", problem.Path, "--name", "aimed", "--json")).Expect().Json();

        Assert.Equal(Comparable(clustered), Comparable(resumed));
        Assert.InRange(answer == "front" ? resumed.GetProperty("front").GetProperty("size").GetInt32() : resumed.GetProperty("best").GetProperty("estimate").GetProperty("count").GetInt32(), 5, 80);
        Assert.Equal(3, (await cluster.RunAsync("explain", "aimed", "--json")).Expect().Json().GetProperty("importance").GetPropertyCount());

        string Comparable(JsonElement result) =>
            string.Concat(result.GetProperty(answer).EnumerateObject().Where(member => member.Name is "variables" or "value" or "estimate" or "size" or "hypervolume" or "extremes"));
    }
}
