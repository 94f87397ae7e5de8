using OrleansPso.Server.Scheduling;

namespace OrleansPso.Cli.Tests;

public sealed class FaultTests
{
    private const int Slots = 2;
    private const int Evaluations = 96;

    [Theory]
    [InlineData(Fault.KillWorker)]
    [InlineData(Fault.KillCoordinator)]
    [InlineData(Fault.KillAll)]
    [InlineData(Fault.FreezeWorker)]
    [InlineData(Fault.FreezeCoordinator)]
    [InlineData(Fault.RestartDatabase)]
    public async Task Three_silos_give_the_embedded_history_through_a_fault(Fault fault)
    {
        await using var cluster = await LocalCluster.StartAsync(silos: 3, Slots);
        var silos = cluster.Silos;
        var problem = new GatedProblem(cluster.Folder, "struck", Evaluations);
        problem.HoldAfter(38);
        using var client = cluster.Start("run", problem.Path, "--name", "struck");
        await problem.LaunchedAsync(38 + (3 * Slots));

        var lostSilos = await cluster.StrikeAsync(fault, "struck", problem, Slots);

        var outcome = (await client.WaitForExitAsync()).Expect();
        Assert.Equal(await EmbeddedHistoryAsync(cluster.Folder), GatedProblem.HistoryOf(await cluster.ExportAsync("struck")));
        Assert.InRange(problem.Repeats, 0, lostSilos * Slots);
        Assert.All(
            silos.Select(silo => silo.Process.Stdout + silo.Process.Stderr).Append(outcome.Stdout + outcome.Stderr),
            output => Assert.DoesNotContain(cluster.Postgres.Password, output, StringComparison.Ordinal));
        if (fault is Fault.FreezeWorker or Fault.FreezeCoordinator)
        {
            await Eventually.True(() => cluster.Silos.Count == 2);
            Assert.Contains("declared this silo dead", silos.Except(cluster.Silos).Single().Process.Stderr, StringComparison.Ordinal);
        }
    }

    private static async Task<List<string>> EmbeddedHistoryAsync(TempFolder folder)
    {
        (await Pso.RunAsync(folder.Path, "run", new GatedProblem(folder, "embedded", Evaluations).Path, "--name", "embedded")).Expect();
        return GatedProblem.HistoryOf((await Pso.RunAsync(folder.Path, "export", "embedded", "--format", "jsonl")).Expect().JsonLines());
    }
}
