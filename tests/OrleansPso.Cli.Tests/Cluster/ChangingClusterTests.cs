namespace OrleansPso.Cli.Tests;

public sealed class ChangingClusterTests
{
    [Fact]
    public async Task A_detached_run_waits_for_a_silo_uses_one_that_joins_and_loses_nothing_to_one_that_drains()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        var problem = new GatedProblem(cluster.Folder, "moving", 60, "method = 'classic'\nmode = 'async'");
        problem.HoldAfter(10);
        (await cluster.RunAsync("run", problem.Path, "--name", "moving", "--detach")).Expect();
        File.Delete(cluster.Folder.PathOf("moving/model.sh"));

        var first = await cluster.AddSiloAsync(slots: 2);
        await problem.LaunchedAsync(12);
        var second = await cluster.AddSiloAsync(slots: 3);
        await problem.LaunchedAsync(15);
        first.Process.Signal("TERM");
        await first.Process.WaitForLineAsync("Draining");
        problem.OpenGate();

        (await first.Process.WaitForExitAsync()).Expect();
        Assert.Equal(60, (await cluster.RunAsync("watch", "moving", "--json")).Expect().Json().GetProperty("evaluations").GetInt32());
        Assert.Equal((60, 0), (problem.Launches.Length, problem.Repeats));
        Assert.Equivalent(new[] { first.Name, second.Name }, (await cluster.ExportAsync("moving")).Select(line => line.GetProperty("silo").GetString()).Distinct());
    }

    [Fact]
    public async Task An_elastic_swarm_fills_the_slots_of_a_silo_that_joins()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 1, slots: 4);
        var problem = new GatedProblem(cluster.Folder, "growing", 120, "mode = 'async'");
        problem.HoldAfter(20);
        (await cluster.RunAsync("run", problem.Path, "--name", "growing", "--detach")).Expect();
        await problem.LaunchedAsync(20 + 4);

        await cluster.AddSiloAsync(slots: 12);
        await problem.LaunchedAsync(20 + 16);
        problem.OpenGate();

        Assert.Equal(120, (await cluster.RunAsync("watch", "growing", "--json")).Expect().Json().GetProperty("evaluations").GetInt32());
        Assert.Equal((120, 0), (problem.Launches.Length, problem.Repeats));
    }

    [Fact]
    public async Task A_swarm_sized_by_the_slots_waits_for_its_first_silo()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        var problem = new GatedProblem(cluster.Folder, "patient", 20, "particles = 'slots'");
        (await cluster.RunAsync("run", problem.Path, "--name", "patient", "--detach")).Expect();

        await cluster.AddSiloAsync(slots: 5);

        Assert.Equal(2, (await cluster.RunAsync("watch", "patient", "--json")).Expect().Json().GetProperty("iterations").GetInt32());
        Assert.Equal(9, (await cluster.ExportAsync("patient")).Max(line => line.GetProperty("particle").GetInt32()));
    }

    [Fact]
    public async Task A_silo_that_fails_everything_or_lacks_the_program_is_set_aside_at_no_cost_until_it_is_mended()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        var silos = await Task.WhenAll(
            cluster.AddSiloAsync(slots: 1),
            cluster.AddSiloAsync(slots: 2, new Dictionary<string, string?> { ["BROKEN"] = "yes" }),
            cluster.AddSiloAsync(slots: 2, new Dictionary<string, string?> { ["PATH"] = cluster.Folder.Path }));
        var problem = new GatedProblem(cluster.Folder, "picky", 60);
        File.WriteAllText(problem.Path, File.ReadAllText(problem.Path).Replace("[\"./model.sh\"", "[\"sh\", \"model.sh\"", StringComparison.Ordinal));

        problem.HoldAfter(20);
        using var client = cluster.Start("run", problem.Path, "--name", "picky", "--json");
        await Task.WhenAll(silos[1..].Select(silo => client.WaitForLineAsync($"Silo {silo.Name} is set aside")));
        await problem.LaunchedAsync(20 + 1);

        cluster.Folder.Write("picky/mended", "");
        await problem.LaunchedAsync(20 + 2);
        problem.OpenGate();
        var outcome = (await client.WaitForExitAsync()).Expect();

        Assert.Equal((60, 0), (outcome.Json().GetProperty("evaluations").GetInt32(), outcome.Json().GetProperty("failed").GetInt32()));
        Assert.Contains($"Silo {silos[1].Name} is back from quarantine", outcome.Stderr, StringComparison.Ordinal);
        Assert.Contains("no licence", outcome.Stderr, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Runs_share_the_slots_within_their_caps_and_a_cancel_frees_them()
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 2, slots: 12);
        var capped = new GatedProblem(cluster.Folder, "capped", 100);
        var wide = new GatedProblem(cluster.Folder, "wide", 48, "method = 'classic'\nparticles = 'slots'");
        capped.HoldAfter(0);
        wide.HoldAfter(0);

        using var watcher = cluster.Start("run", capped.Path, "--name", "capped", "--set", "objective.max_parallel=5", "--json");
        await capped.LaunchedAsync(5);
        (await cluster.RunAsync("run", wide.Path, "--name", "wide", "--detach")).Expect();
        await wide.LaunchedAsync(24 - 5);
        (await cluster.RunAsync("cancel", "capped")).Expect();
        await wide.LaunchedAsync(24);
        wide.OpenGate();

        Assert.Equal("cancelled", (await watcher.WaitForExitAsync()).Json().GetProperty("status").GetString());
        Assert.Equal(2, (await cluster.RunAsync("watch", "wide", "--json")).Expect().Json().GetProperty("iterations").GetInt32());
        Assert.Equal(5, capped.Launches.Length);
    }
}
