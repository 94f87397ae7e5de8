namespace OrleansPso.Cli.Tests;

public sealed class SlurmSilosTests
{
    [Fact]
    public async Task A_silo_in_an_allocation_drains_before_the_wall_time_and_loses_no_evaluation()
    {
        using var slurm = await LocalSlurm.StartAsync();
        await using var cluster = await LocalCluster.StartAsync(silos: 0, slots: 0);
        var problem = new GatedProblem(cluster.Folder, "allocated", 40);
        problem.HoldAfter(0);
        (await cluster.RunAsync("run", problem.Path, "--name", "allocated", "--detach")).Expect();
        var (program, log) = (cluster.Folder.Write("pso", $"#!/bin/sh\nexec '{string.Join("' '", Pso.Command)}' \"$@\"\n"), cluster.Folder.Write("silos.log", ""));
        slurm.Run("chmod", "+x", program);

        // Of ten minutes, it serves for 45 seconds.
        slurm.Run(
            "sbatch", $"--export=ALL,PSO={program},PSO_CLUSTER={cluster.Url},TMPDIR={cluster.Folder.Path}", "--cpus-per-task=3", "--time=10", $"--output={log}",
            Repository.PathOf("deploy/slurm-silos.sh"), "555");
        await Eventually.True(() => File.ReadAllText(log).Contains("Draining", StringComparison.Ordinal));
        problem.OpenGate();
        await Eventually.True(() => slurm.Jobs("completed").Length == 1);

        File.ReadAllText(log).Mentions("ready with 3 slots");
        Assert.Equal(Enumerable.Repeat("ok", 3), (await cluster.ExportAsync("allocated")).Select(line => line.Text("status")));
    }
}
