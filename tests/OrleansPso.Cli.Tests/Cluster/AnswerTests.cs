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
    [Fact]
    public async Task A_front_and_a_confirmed_mean_are_the_same_on_a_cluster_and_across_a_kill()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots: 2);

        await CompareAsync(cluster, Goals, "front");
        await CompareAsync(cluster, Noise, "best");
    }

    private static async Task CompareAsync(LocalCluster cluster, string aim, string answer)
    {
        var problem = new GatedProblem(cluster.Folder, answer, 80, swarm: "", aim);
        var script = cluster.Folder.PathOf($"{answer}/model.sh");
        File.WriteAllText(script, File.ReadAllText(script).Replace("echo 0", "echo 0.$((PSO_SEED % 10))", StringComparison.Ordinal));

        problem.HoldAfter(73);
        using (var run = Pso.Start(cluster.Folder.Path, "run", problem.Path, "--name", answer))
        {
            await problem.LaunchedAsync(74);
            run.Kill();
        }

        problem.OpenGate();
        var resumed = (await Pso.RunAsync(cluster.Folder.Path, "resume", answer, "--json")).Expect().Json();
        var clustered = (await cluster.RunAsync("run", problem.Path, "--name", answer, "--json")).Expect().Json();

        Assert.Equal(Comparable(clustered), Comparable(resumed));
        Assert.InRange(answer == "front" ? resumed.GetProperty("front").GetProperty("size").GetInt32() : resumed.GetProperty("best").GetProperty("estimate").GetProperty("count").GetInt32(), 5, 80);
        Assert.Equal(3, (await cluster.RunAsync("explain", answer, "--json")).Expect().Json().GetProperty("importance").GetPropertyCount());

        string Comparable(JsonElement result) =>
            string.Concat(result.GetProperty(answer).EnumerateObject().Where(member => member.Name is "variables" or "value" or "estimate" or "size" or "hypervolume" or "extremes"));
    }
}
